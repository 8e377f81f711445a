package io.echocast.nets.torch;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Sets how PyTorch's arrays get their memory on Linux. Every layer allocates its output, and
 * mapping fresh pages for each takes a quarter of a forecast's time. What the user has set in the
 * environment stays.
 */
final class NativeMemory {
  /** The numbers of two of glibc's {@code mallopt} parameters. */
  private static final int TRIM_THRESHOLD = -1;

  private static final int MMAP_THRESHOLD = -3;

  /**
   * Arrays under this size come from memory that is kept. It is the most that glibc chooses by
   * itself, once it has freed such an array. It then keeps twice as much free, as here.
   */
  private static final int KEPT_BYTES = 32 << 20;

  private NativeMemory() {}

  static void configure() {
    if (!Platform.isLinux()) {
      return;
    }
    try {
      if (Files.exists(Path.of("/sys/kernel/mm/transparent_hugepage"))) {
        call("setenv", "THP_MEM_ALLOC_ENABLE", "1", 0);
      }
      if (System.getenv().keySet().stream().noneMatch(NativeMemory::setsThresholds)) {
        call("mallopt", MMAP_THRESHOLD, KEPT_BYTES);
        call("mallopt", TRIM_THRESHOLD, 2 * KEPT_BYTES);
      }
    } catch (LinkageError noNativeAccess) {
      // Forecasts are then the same, only slower.
    }
  }

  private static boolean setsThresholds(String variable) {
    return variable.matches("MALLOC_(MMAP|TRIM)_THRESHOLD_|GLIBC_TUNABLES");
  }

  private static void call(String function, Object... arguments) {
    NativeLibrary.getProcess().getFunction(function).invokeInt(arguments);
  }
}

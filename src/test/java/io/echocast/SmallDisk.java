package io.echocast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A folder that is a tmpfs of 64 MB where this user may mount one, so that it can be filled. */
public final class SmallDisk implements AutoCloseable {
  private final Path folder;
  private final boolean mounted;

  public SmallDisk(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
    mounted = succeeds("mount", "-t", "tmpfs", "-o", "size=64m", "tmpfs", folder.toString());
  }

  /** Skips the test if the folder is an ordinary one. */
  public void require() {
    assumeTrue(mounted, "needs the right to mount a tmpfs");
  }

  public void fill() {
    require();
    String file = "of=" + folder.resolve("filler");
    assertThat(succeeds("dd", "if=/dev/zero", file, "bs=4k", "count=20000")).isFalse();
  }

  public void makeRoom() throws IOException {
    Files.delete(folder.resolve("filler"));
  }

  @Override
  public void close() {
    assertThat(!mounted || succeeds("umount", "--lazy", folder.toString())).isTrue();
  }

  private static boolean succeeds(String... command) {
    try {
      ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
      return builder
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start()
              .onExit()
              .join()
              .exitValue()
          == 0;
    } catch (IOException notInstalled) {
      return false;
    }
  }
}

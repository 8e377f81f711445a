package io.echocast.cli.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** A process's resident memory in bytes, which only Linux tells. */
final class ResidentMemory {
  private ResidentMemory() {}

  static OptionalLong now(ProcessHandle process) {
    return read(process, "VmRSS:");
  }

  static OptionalLong peak(ProcessHandle process) {
    return read(process, "VmHWM:");
  }

  private static OptionalLong read(ProcessHandle process, String name) {
    try (Stream<String> lines =
        Files.lines(Path.of("/proc", Long.toString(process.pid()), "status"))) {
      return lines
          .filter(line -> line.startsWith(name))
          .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) << 10)
          .findFirst();
    } catch (IOException notLinux) {
      return OptionalLong.empty();
    }
  }
}

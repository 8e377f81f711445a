package io.echocast.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.Requires;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;

/** A throw-away PostgreSQL server, made with the binaries that Debian's package installs. */
public final class LocalPostgres implements AutoCloseable {
  public static final String USER = "echocast";
  private static final boolean ROOT = "root".equals(System.getProperty("user.name"));

  private final Path bin;
  private final Path folder;
  private final int port;

  public LocalPostgres() throws Exception {
    Optional<Path> found = binaries();
    Requires.that(found.isPresent(), "needs PostgreSQL's binaries in /usr/lib/postgresql");
    bin = found.orElseThrow();
    folder = Files.createTempDirectory("echocast-postgres");
    if (ROOT) {
      // PostgreSQL refuses to run as root.
      var users = folder.getFileSystem().getUserPrincipalLookupService();
      Files.setOwner(folder, users.lookupPrincipalByName("postgres"));
    }
    port = freePort();
    run("initdb", "-D", "db", "-U", USER, "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync");
    start();
  }

  /** Starts it again after {@link #stop}. */
  public void start() throws Exception {
    String options = "-h 127.0.0.1 -p %d -k %s -F".formatted(port, folder);
    run("pg_ctl", "-D", "db", "-o", options, "-l", "server.log", "-w", "start");
  }

  public String url() {
    return "jdbc:postgresql://127.0.0.1:" + port + "/postgres";
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  public void stop() throws Exception {
    if (Files.exists(folder.resolve("db/postmaster.pid"))) {
      run("pg_ctl", "-D", "db", "-m", "immediate", "-w", "stop");
    }
  }

  @Override
  public void close() throws Exception {
    stop();
    FileSystemUtils.deleteRecursively(folder);
  }

  private void run(String program, String... arguments) throws Exception {
    List<String> command = new ArrayList<>();
    if (ROOT) {
      command.addAll(List.of("/usr/sbin/runuser", "-u", "postgres", "--"));
    }
    command.add(bin.resolve(program).toString());
    command.addAll(List.of(arguments));
    Path log = folder.resolve(program + ".log");
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    assertThat(process.waitFor()).as(Files.readString(log)).isZero();
  }

  private static Optional<Path> binaries() throws IOException {
    Path root = Path.of("/usr/lib/postgresql");
    if (!Files.isDirectory(root)) {
      return Optional.empty();
    }
    try (Stream<Path> versions = Files.list(root)) {
      return versions
          .map(version -> version.resolve("bin"))
          .filter(bin -> Files.isExecutable(bin.resolve("initdb")))
          .max(Comparator.naturalOrder());
    }
  }
}

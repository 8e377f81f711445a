package io.echocast.cli.benchmark;

import io.echocast.grid.InputException;
import io.echocast.grid.input.RadarSequence;
import io.echocast.io.write.EventFileWriter;
import io.echocast.simulation.SimulatedStorm;
import io.echocast.storage.DataDirectory;
import io.echocast.web.EchocastApplication;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandler;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A service on loopback and in a folder of its own, and a client for it. */
final class LoopbackService implements AutoCloseable {
  private static final String BOUNDARY = "echocast-loopback";
  private static final Duration LONGEST_START = Duration.ofMinutes(10);

  private final Path scratch = Files.createTempDirectory("echocast-loopback");
  private final int port = freePort();
  private final Runnable stop;
  private final ProcessHandle process;
  private final HttpClient client =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();

  /** In this process. Returns once it is ready. The settings are like {@code --name=value}. */
  LoopbackService(List<String> settings) throws IOException {
    try {
      stop = EchocastApplication.start(arguments(settings).toArray(String[]::new));
    } catch (RuntimeException e) {
      DataDirectory.delete(scratch);
      throw e;
    }
    process = ProcessHandle.current();
  }

  /** The same in a process of its own, which {@code command} starts. */
  LoopbackService(List<String> command, List<String> settings)
      throws IOException, InterruptedException {
    Path log = scratch.resolve("service.log");
    Process child =
        new ProcessBuilder(Stream.concat(command.stream(), arguments(settings).stream()).toList())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    process = child.toHandle();
    stop = () -> child.destroyForcibly().onExit().join();
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    Instant deadline = Instant.now().plus(LONGEST_START);
    while (!isReady()) {
      if (child.waitFor(200, TimeUnit.MILLISECONDS) || Instant.now().isAfter(deadline)) {
        String output = new String(Files.readAllBytes(log), Charset.defaultCharset());
        close();
        throw new InputException(
            "The service of "
                + command.get(command.size() - 1)
                + " did not start. "
                + output.strip());
      }
    }
  }

  private List<String> arguments(List<String> settings) {
    List<String> all = new ArrayList<>(settings);
    all.add("--server.address=127.0.0.1");
    all.add("--server.port=" + port);
    all.add("--echocast.data-dir=" + scratch.resolve("data"));
    all.add("--spring.datasource.url=");
    all.add("--logging.level.root=error");
    return all;
  }

  private boolean isReady() throws InterruptedException {
    try {
      return get("/actuator/health/readiness").contains("\"UP\"");
    } catch (IOException notListeningYet) {
      return false;
    }
  }

  /** The processor time that its process has used; NaN if the system does not tell. */
  double cpuSeconds() {
    return process.info().totalCpuDuration().map(time -> time.toNanos() / 1e9).orElse(Double.NaN);
  }

  /** The most memory that its process has had resident, in bytes; NaN except on Linux. */
  double peakBytes() {
    return ResidentMemory.peak(process).stream().asDoubleStream().findFirst().orElse(Double.NaN);
  }

  /** A storm's first ten frames, as a NetCDF file that lasts as long as the service. */
  Path radar(String name, SimulatedStorm storm) throws IOException {
    Path file = scratch.resolve(name + ".nc");
    EventFileWriter.radar(file, storm.grid(), storm.frames(0, RadarSequence.INPUTS), "Simulated");
    return file;
  }

  /** {@code POST /nowcast} with a query string and these radar files. */
  HttpRequest nowcast(String query, List<Path> radar) throws IOException {
    List<HttpRequest.BodyPublisher> parts = new ArrayList<>();
    for (Path file : radar) {
      parts.add(
          BodyPublishers.ofString(
              "--"
                  + BOUNDARY
                  + "\r\nContent-Disposition: form-data; name=\"radar\"; filename=\""
                  + file.getFileName().toString().replaceAll("[^\\w.-]", "_")
                  + "\"\r\n\r\n"));
      parts.add(BodyPublishers.ofFile(file));
      parts.add(BodyPublishers.ofString("\r\n"));
    }
    parts.add(BodyPublishers.ofString("--" + BOUNDARY + "--\r\n"));
    return HttpRequest.newBuilder(uri("/nowcast?" + query))
        .header("Content-Type", "multipart/form-data; boundary=" + BOUNDARY)
        .POST(BodyPublishers.concat(parts.toArray(HttpRequest.BodyPublisher[]::new)))
        .build();
  }

  <T> HttpResponse<T> send(HttpRequest request, BodyHandler<T> body)
      throws IOException, InterruptedException {
    return client.send(request, body);
  }

  /** The text at a path, such as {@code /actuator/prometheus}. */
  String get(String path) throws IOException, InterruptedException {
    return send(HttpRequest.newBuilder(uri(path)).build(), BodyHandlers.ofString()).body();
  }

  @Override
  public void close() {
    stop.run();
    DataDirectory.delete(scratch);
  }

  private URI uri(String path) {
    return URI.create("http://127.0.0.1:" + port + path);
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}

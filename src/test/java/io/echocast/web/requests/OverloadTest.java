package io.echocast.web.requests;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.awaitility.Awaitility.await;

import io.echocast.io.write.EventFileWriter;
import io.echocast.io.write.JsonWriter;
import io.echocast.simulation.SimulatedStorm;
import io.echocast.web.ServiceTest;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** What the tests of the service under strain share. */
public abstract class OverloadTest extends ServiceTest {
  static final Duration PATIENCE = Duration.ofMinutes(2);

  /** Ten frames of a small storm, as a JSON body. */
  public static String json(int seed) {
    SimulatedStorm storm = SimulatedStorm.of(seed, 48, 48);
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    JsonWriter.request(storm.grid(), storm.frames(0, 10), List.of(), body);
    return body.toString(US_ASCII);
  }

  /** The same as a NetCDF file. */
  static Part netcdf(int seed) throws IOException {
    return netcdf(SimulatedStorm.of(seed, 48, 48));
  }

  static Part netcdf(SimulatedStorm storm) throws IOException {
    Path file = Files.createTempFile("storm", ".nc");
    try {
      EventFileWriter.radar(file, storm.grid(), storm.frames(0, 10), "a test");
      return new Part("radar", "storm.nc", Files.readAllBytes(file));
    } finally {
      Files.delete(file);
    }
  }

  /** On a thread of its own. */
  public static <T> CompletableFuture<T> meanwhile(Supplier<T> work) {
    return CompletableFuture.supplyAsync(work, task -> new Thread(task).start());
  }

  public static void until(Callable<Boolean> condition) {
    await().atMost(PATIENCE).pollInterval(Duration.ofMillis(20)).until(condition);
  }

  /** The value of a series, such as {@code echocast_refusals_total{reason="deadline"}}. */
  public double metric(String series) {
    return get("/actuator/prometheus")
        .text()
        .lines()
        .filter(line -> line.startsWith(series + " "))
        .mapToDouble(line -> Double.parseDouble(line.substring(series.length())))
        .findFirst()
        .orElseThrow();
  }

  double refusals(String reason) {
    return metric("echocast_refusals_total{reason=\"" + reason + "\"}");
  }

  double heapHeld() {
    return metric("echocast_queue_memory_bytes{area=\"heap\"}");
  }

  /** Sends the head of a POST, and leaves the body and the reply to the caller. */
  Socket beginPost(String path, String type, int length, String... headers) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), URI.create(url("/")).getPort());
    socket.setSoTimeout((int) PATIENCE.toMillis());
    StringBuilder head =
        new StringBuilder(
            "POST %s HTTP/1.1\r\nHost: localhost\r\nContent-Type: %s\r\nContent-Length: %d\r\n"
                .formatted(path, type, length));
    List.of(headers).forEach(header -> head.append(header).append("\r\n"));
    socket.getOutputStream().write((head + "\r\n").getBytes(US_ASCII));
    return socket;
  }

  /** The head of the reply, and its body up to the end of a problem. */
  static String problem(Socket socket) throws IOException {
    StringBuilder text = new StringBuilder();
    for (int next = 0; next != '}' && (next = socket.getInputStream().read()) >= 0; ) {
      text.append((char) next);
    }
    return text.toString();
  }
}

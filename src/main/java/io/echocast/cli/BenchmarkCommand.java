package io.echocast.cli;

import io.echocast.grid.RadarSequence;
import io.echocast.io.write.EventFiles;
import io.echocast.nets.Torch;
import io.echocast.simulation.Storm;
import io.echocast.web.EchocastApplication;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Times whole requests to a service of its own. */
@Command(
    name = "benchmark",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    description =
        "Starts the service on loopback and times warm nowcasts of a simulated storm, NetCDF in and out.")
public final class BenchmarkCommand implements Callable<Integer> {
  private static final String BOUNDARY = "echocast-benchmark";

  @Spec private CommandSpec spec;

  @Option(names = "--sizes", split = ",", description = "Grids, as COLUMNSxROWS.")
  private List<String> sizes = List.of("512x512", "141x101");

  @Option(names = "--methods", split = ",", description = "The methods to time.")
  private List<String> methods = List.of("mr-dcgan", "extrapolation");

  @Option(names = "--runs", description = "Timed requests, after as many that warm up.")
  private int runs = 15;

  private final HttpClient client =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (runs < 1 || !sizes.stream().allMatch(size -> size.matches("[1-9]\\d{1,3}x[1-9]\\d{1,3}"))) {
      throw new ParameterException(
          spec.commandLine(), "--runs is at least 1, and a size is like 512x512.");
    }
    Path scratch = Files.createTempDirectory("echocast-benchmark");
    int port = freePort();
    PrintWriter out = spec.commandLine().getOut();
    Runnable stop =
        EchocastApplication.start(
            new String[] {
              "--server.address=127.0.0.1",
              "--server.port=" + port,
              "--echocast.data-dir=" + scratch.resolve("data"),
              "--spring.datasource.url=",
              "--logging.level.root=error"
            });
    try {
      out.printf(
          Locale.ROOT,
          "Ready %.1f s after start, on %s with %d cores%n",
          ManagementFactory.getRuntimeMXBean().getUptime() / 1e3,
          Torch.device(),
          Runtime.getRuntime().availableProcessors());
      out.printf("%-10s %-14s %9s %9s %9s%n", "grid", "method", "fastest", "median", "slowest");
      for (String size : sizes) {
        Storm storm =
            Storm.of(
                1,
                Integer.parseInt(size.substring(size.indexOf('x') + 1)),
                Integer.parseInt(size.substring(0, size.indexOf('x'))));
        Path file = scratch.resolve(size + ".nc");
        EventFiles.radar(file, storm.grid(), storm.frames(0, RadarSequence.INPUTS), "Simulated");
        for (String method : methods) {
          double[] seconds = time(request(port, method, file));
          out.printf(
              Locale.ROOT,
              "%-10s %-14s %7.3f s %7.3f s %7.3f s%n",
              size,
              method,
              seconds[0],
              seconds[runs / 2],
              seconds[runs - 1]);
        }
      }
    } finally {
      stop.run();
      try (Stream<Path> files = Files.walk(scratch)) {
        files.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
      }
    }
    return 0;
  }

  private static HttpRequest request(int port, String method, Path file) throws IOException {
    return HttpRequest.newBuilder(
            URI.create(
                "http://127.0.0.1:"
                    + port
                    + "/nowcast?format=netcdf&method="
                    + URLEncoder.encode(method, StandardCharsets.UTF_8)))
        .header("Content-Type", "multipart/form-data; boundary=" + BOUNDARY)
        .POST(
            BodyPublishers.concat(
                BodyPublishers.ofString(
                    "--"
                        + BOUNDARY
                        + "\r\nContent-Disposition: form-data; name=\"radar\"; filename=\"radar.nc\"\r\n\r\n"),
                BodyPublishers.ofFile(file),
                BodyPublishers.ofString("\r\n--" + BOUNDARY + "--\r\n")))
        .build();
  }

  /** The seconds of the timed requests, sorted. */
  private double[] time(HttpRequest request) throws IOException, InterruptedException {
    double[] seconds = new double[runs];
    for (int run = 0; run < 2 * runs; run++) {
      long began = System.nanoTime();
      HttpResponse<byte[]> reply = client.send(request, HttpResponse.BodyHandlers.ofByteArray());
      seconds[run % runs] = (System.nanoTime() - began) / 1e9;
      if (reply.statusCode() != 200) {
        throw new IOException(
            "The service answered " + new String(reply.body(), StandardCharsets.UTF_8));
      }
    }
    Arrays.sort(seconds);
    return seconds;
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}

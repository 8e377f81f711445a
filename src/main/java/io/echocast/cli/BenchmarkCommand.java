package io.echocast.cli;

import io.echocast.forecast.RequestStage;
import io.echocast.grid.InputException;
import io.echocast.nets.mrconvlstm.Throughput;
import io.echocast.nets.torch.Torch;
import io.echocast.simulation.SimulatedStorm;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Starts a service, and times whole requests to it and their stages. */
@Command(
    name = "benchmark",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    description =
        "Starts the service on loopback and times warm nowcasts, NetCDF in and out, stage by stage.")
public final class BenchmarkCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(names = "--sizes", split = ",", description = "Simulated storms, as COLUMNSxROWS.")
  private List<String> sizes = List.of("512x512", "141x101");

  @Option(names = "--radar", arity = "1..*", description = "Your own frames, in place of those.")
  private List<Path> radar = List.of();

  @Option(names = "--methods", split = ",", description = "The methods to time.")
  private List<String> methods = List.of("mr-dcgan", "extrapolation");

  @Option(names = "--runs", description = "Timed requests.")
  private int runs = 15;

  @Option(names = "--warm-up", description = "Requests before those. By default as many.")
  private @Nullable Integer warmUp;

  @Option(names = "--device", description = "auto, cpu, gpu or gpu:N.")
  private String device = "auto";

  @Option(names = "--precision", description = "auto, full or half.")
  private String precision = "auto";

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (runs < 1 || !sizes.stream().allMatch(size -> size.matches("[1-9]\\d{1,3}x[1-9]\\d{1,3}"))) {
      throw new ParameterException(
          spec.commandLine(), "--runs is at least 1, and a size is like 512x512.");
    }
    for (Path file : radar) {
      if (!Files.isRegularFile(file)) {
        throw new ParameterException(spec.commandLine(), "There is no file " + file + ".");
      }
    }
    PrintWriter out = spec.commandLine().getOut();
    try (LoopbackService service =
        new LoopbackService(
            List.of("--echocast.device=" + device, "--echocast.precision=" + precision))) {
      out.printf(
          Locale.ROOT,
          "Ready %.1f s after start, on %s in %s, with %d cores%n",
          ManagementFactory.getRuntimeMXBean().getUptime() / 1e3,
          Torch.device(),
          Torch.hardware().precisionName(),
          Runtime.getRuntime().availableProcessors());
      List<BenchmarkResult> results = new ArrayList<>();
      for (String size : radar.isEmpty() ? sizes : List.of("yours")) {
        List<Path> files = radar.isEmpty() ? List.of(storm(size, service)) : radar;
        for (String method : methods) {
          results.add(time(service, size, method, files));
        }
      }
      out.print(BenchmarkResult.table(results, Throughput.convolutionRate()));
      out.flush();
    }
    return 0;
  }

  private static Path storm(String size, LoopbackService service) throws IOException {
    SimulatedStorm storm =
        SimulatedStorm.of(
            1,
            Integer.parseInt(size.substring(size.indexOf('x') + 1)),
            Integer.parseInt(size.substring(0, size.indexOf('x'))));
    return service.radar(size, storm);
  }

  private BenchmarkResult time(
      LoopbackService service, String size, String method, List<Path> files)
      throws IOException, InterruptedException {
    HttpRequest request =
        service.nowcast(
            "format=netcdf&method=" + URLEncoder.encode(method, StandardCharsets.UTF_8), files);
    for (int run = 0; run < (warmUp == null ? runs : warmUp); run++) {
      send(service, request);
    }
    Map<RequestStage, Double> before = stageSeconds(service);
    long operations = Throughput.operations();
    double[] seconds = new double[runs];
    for (int run = 0; run < runs; run++) {
      seconds[run] = send(service, request);
    }
    Arrays.sort(seconds);
    Map<RequestStage, Double> stages = stageSeconds(service);
    stages.replaceAll((stage, sum) -> (sum - before.getOrDefault(stage, 0.0)) / runs);
    return new BenchmarkResult(
        size, method, seconds, stages, (Throughput.operations() - operations) / runs);
  }

  /** The seconds until the last byte of the reply, which is not kept: it can be gigabytes. */
  private static double send(LoopbackService service, HttpRequest request)
      throws IOException, InterruptedException {
    long began = System.nanoTime();
    HttpResponse<InputStream> reply =
        service.send(request, HttpResponse.BodyHandlers.ofInputStream());
    try (InputStream body = reply.body()) {
      if (reply.statusCode() != 200) {
        throw new InputException(
            "The service answered " + new String(body.readAllBytes(), StandardCharsets.UTF_8));
      }
      body.transferTo(OutputStream.nullOutputStream());
    }
    return (System.nanoTime() - began) / 1e9;
  }

  /** The seconds that the service has spent on each stage, by its own metric. */
  private static Map<RequestStage, Double> stageSeconds(LoopbackService service)
      throws IOException, InterruptedException {
    String metrics = service.get("/actuator/prometheus");
    Map<RequestStage, Double> sums = new EnumMap<>(RequestStage.class);
    for (RequestStage stage : RequestStage.values()) {
      Matcher line =
          Pattern.compile("echocast_stage_seconds_sum\\{[^}]*\"" + stage.key() + "\"[^}]*} (\\S+)")
              .matcher(metrics);
      if (line.find()) {
        sums.put(stage, Double.parseDouble(line.group(1)));
      }
    }
    return sums;
  }
}

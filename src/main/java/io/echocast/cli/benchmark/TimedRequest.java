package io.echocast.cli.benchmark;

import io.echocast.forecast.RequestStage;
import io.echocast.grid.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One request that is sent to a service again and again. */
final class TimedRequest {
  private final LoopbackService service;
  private final HttpRequest request;

  TimedRequest(LoopbackService service, String method, int members, List<Path> radar)
      throws IOException {
    this.service = service;
    request =
        service.nowcast(
            "format=netcdf&method="
                + URLEncoder.encode(method, StandardCharsets.UTF_8)
                + (members == 0 ? "" : "&members=" + members),
            radar);
  }

  /** Sends the requests in turns, one at a time, and gives their timings in the same order. */
  static List<BenchmarkResult.Timing> inTurns(List<TimedRequest> requests, int warmUp, int runs)
      throws IOException, InterruptedException {
    List<Map<RequestStage, Double>> stagesBefore = new ArrayList<>();
    for (TimedRequest each : requests) {
      for (int run = 0; run < warmUp; run++) {
        each.send();
      }
      stagesBefore.add(each.stageSeconds());
    }
    double[] cpuBefore = requests.stream().mapToDouble(each -> each.service.cpuSeconds()).toArray();
    double[][] seconds = new double[requests.size()][runs];
    for (int run = 0; run < runs; run++) {
      for (int k = 0; k < requests.size(); k++) {
        seconds[k][run] = requests.get(k).send();
      }
    }
    List<BenchmarkResult.Timing> timings = new ArrayList<>();
    for (int k = 0; k < requests.size(); k++) {
      LoopbackService service = requests.get(k).service;
      double cpu = (service.cpuSeconds() - cpuBefore[k]) / runs;
      Map<RequestStage, Double> before = stagesBefore.get(k);
      Map<RequestStage, Double> stages = requests.get(k).stageSeconds();
      stages.replaceAll((stage, sum) -> (sum - before.getOrDefault(stage, 0.0)) / runs);
      timings.add(new BenchmarkResult.Timing(seconds[k], stages, cpu, service.peakBytes()));
    }
    return timings;
  }

  /** The seconds until the last byte of the reply, which is not kept: it can be gigabytes. */
  private double send() throws IOException, InterruptedException {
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
  private Map<RequestStage, Double> stageSeconds() throws IOException, InterruptedException {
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

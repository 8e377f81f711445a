package io.echocast.cli.benchmark;

import io.echocast.forecast.methods.Methods;
import io.echocast.simulation.SimulatedStorm;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/**
 * A load test: starts a service, sends it many requests at once, and checks its replies and its
 * memory.
 */
@Command(
    name = "load",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    description = {
      "Starts the service on loopback and has many clients ask it for nowcasts of simulated storms",
      "of 141 x 101 cells, NetCDF in and out. Each answer must have the checksum of the one that",
      "it got alone; a 503 is sent again after its Retry-After. Prints the resident memory on the way.",
      "Exits with 1 if an answer was wrong."
    })
public final class LoadCommand implements Callable<Integer> {
  private static final int MOST_CLIENTS = 128;

  @Spec private CommandSpec spec;

  @Option(names = "--requests", description = "The nowcasts to get.")
  private int requests = 2000;

  @Option(names = "--clients", description = "The clients that send at once, each its own storm.")
  private int clients = 32;

  @Option(names = "--method", description = "The method to ask for.")
  private String method = "mr-dcgan";

  @Option(
      names = "--members",
      description =
          "The members that every fourth client asks for, with a seed of its own. By default 4 for mr-dcgan, else none.")
  private @Nullable Integer members;

  @Option(names = "--set", paramLabel = "NAME=VALUE", description = "A setting of the service.")
  private List<String> settings = List.of();

  @Override
  public Integer call() throws IOException, InterruptedException, ExecutionException {
    if (requests < 1 || clients < 1 || clients > MOST_CLIENTS || !method.matches("[\\w-]+")) {
      throw new ParameterException(
          spec.commandLine(),
          "--requests is at least 1, --clients from 1 to 128, and --method a method's name.");
    }
    PrintWriter out = spec.commandLine().getOut();
    ExecutorService threads = Executors.newFixedThreadPool(clients);
    List<String> arguments =
        new ArrayList<>(settings.stream().map(setting -> "--" + setting).toList());
    if (settings.stream()
        .noneMatch(setting -> setting.startsWith("echocast.clients.max-uploads="))) {
      // All the clients have one address, and would otherwise share one client's limit.
      arguments.add("--echocast.clients.max-uploads=" + Integer.MAX_VALUE);
    }
    try (LoopbackService service = new LoopbackService(arguments)) {
      List<LoadClient> all = new ArrayList<>();
      for (int i = 0; i < clients; i++) {
        Path file = service.radar("storm-" + i, SimulatedStorm.of(i + 1));
        all.add(
            new LoadClient(
                service,
                service.nowcast("format=netcdf&method=" + method + ensemble(i), List.of(file))));
      }
      LoadStatistics statistics = new LoadStatistics(requests, out);
      List<Future<LoadClient>> running = new ArrayList<>();
      for (LoadClient client : all) {
        running.add(
            threads.submit(
                () -> {
                  client.run(statistics);
                  return client;
                }));
      }
      for (Future<LoadClient> client : running) {
        client.get();
      }
      return statistics.end() ? 0 : 1;
    } finally {
      threads.shutdownNow();
    }
  }

  private String ensemble(int client) {
    int count = members != null ? members : method.equals(Methods.DEFAULT) ? 4 : 0;
    return count == 0 || client % 4 != 0 ? "" : "&members=" + count + "&seed=" + (client + 1);
  }
}

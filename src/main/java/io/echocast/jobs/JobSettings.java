package io.echocast.jobs;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * How this process takes part in jobs.
 *
 * @param run whether it runs stages itself, or leaves them all to workers
 * @param poll how often it looks for a stage while idle
 * @param heartbeat how often it says that it is alive; after six missed heartbeats, another worker
 *     takes its stage
 * @param spareCores the cores that training leaves to nowcasts; it takes at least one itself
 * @param workerName how jobs name it; by default {@code pid@host}
 */
@ConfigurationProperties("echocast.jobs")
public record JobSettings(
    @DefaultValue("true") boolean run,
    @DefaultValue("1s") Duration poll,
    @DefaultValue("5s") Duration heartbeat,
    @DefaultValue("1") int spareCores,
    @DefaultValue("") String workerName) {

  public int trainingThreads() {
    return Math.max(1, Runtime.getRuntime().availableProcessors() - spareCores);
  }

  String workerNameOrDefault() {
    return workerName.isBlank() ? ManagementFactory.getRuntimeMXBean().getName() : workerName;
  }
}

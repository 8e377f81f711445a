package io.echocast.jobs;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import org.springframework.stereotype.Component;

/** Publishes how many jobs of each kind are in each state. */
@Component
class JobMetrics {
  JobMetrics(MeterRegistry meters, Jobs jobs, List<JobKind> kinds) {
    for (JobKind kind : kinds) {
      for (JobState state : JobState.values()) {
        Gauge.builder("echocast.jobs", () -> jobs.count(kind, state))
            .description("Stored jobs")
            .tags("kind", kind.name(), "state", state.key())
            .register(meters);
      }
    }
  }
}

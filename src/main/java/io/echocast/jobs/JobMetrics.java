package io.echocast.jobs;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Publishes how many jobs of each kind are in each state, or NaN while the database is unreachable.
 */
@Component
class JobMetrics {
  private static final int TIMEOUT_SECONDS = 4;

  private record Count(String kind, JobState state, long jobs) {}

  private final JdbcClient db;
  private final SimpleAsyncTaskExecutor threads = new SimpleAsyncTaskExecutor("job-counts-");

  /** All gauges of one scrape share one query, so an unreachable database delays it only once. */
  private final LoadingCache<Boolean, Optional<List<Count>>> counts =
      Caffeine.newBuilder()
          .expireAfterWrite(Duration.ofSeconds(1))
          .build(all -> queryWithTimeout());

  JobMetrics(MeterRegistry meters, JdbcClient db, List<JobKind> kinds) {
    this.db = db;
    threads.setDaemon(true);
    for (JobKind kind : kinds) {
      for (JobState state : JobState.values()) {
        Gauge.builder("echocast.jobs", () -> count(kind.name(), state))
            .description("Stored jobs")
            .tags("kind", kind.name(), "state", state.key())
            .register(meters);
      }
    }
  }

  private double count(String kind, JobState state) {
    return counts
        .get(true)
        .map(
            all ->
                all.stream()
                    .filter(count -> count.kind().equals(kind) && count.state() == state)
                    .mapToDouble(Count::jobs)
                    .sum())
        .orElse(Double.NaN);
  }

  /** Has a short timeout, so that a hung database does not make the whole scrape fail. */
  private Optional<List<Count>> queryWithTimeout() {
    return CompletableFuture.supplyAsync(this::query, threads)
        .completeOnTimeout(Optional.empty(), TIMEOUT_SECONDS, TimeUnit.SECONDS)
        .join();
  }

  private Optional<List<Count>> query() {
    try {
      return Optional.of(
          db.sql("select kind, state, count(*) from jobs group by kind, state")
              .query(
                  (row, n) ->
                      new Count(
                          row.getString(1), JobState.valueOf(row.getString(2)), row.getLong(3)))
              .list());
    } catch (DataAccessException away) {
      return Optional.empty();
    }
  }
}

package io.echocast.feeds;

import io.echocast.storage.Database;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/**
 * Runs the feeds' periodic tasks. A task that throws is logged, and runs again at its next time.
 */
public final class BackgroundTasks {
  private BackgroundTasks() {}

  public static ScheduledExecutorService pool(String name, int size) {
    CustomizableThreadFactory threads = new CustomizableThreadFactory(name);
    threads.setDaemon(true);
    return Executors.newScheduledThreadPool(size, threads);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The task logs its own exceptions.
  public static void every(ScheduledExecutorService pool, Duration pause, Runnable task) {
    pool.scheduleWithFixedDelay(
        () -> {
          try {
            task.run();
          } catch (RuntimeException | OutOfMemoryError e) {
            // FeedPoller logs a database outage once, so it is not logged here.
            if (!Database.failed(e) && !pool.isShutdown()) {
              LoggerFactory.getLogger(BackgroundTasks.class)
                  .error("A background task of the feeds failed", e);
            }
          }
        },
        0,
        pause.toMillis(),
        TimeUnit.MILLISECONDS);
  }
}

package io.echocast.feeds;

import io.echocast.storage.Database;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/** Work that feeds do over and over in the background, and that no fault may end. */
public final class BackgroundTasks {
  private BackgroundTasks() {}

  public static ScheduledExecutorService pool(String name, int size) {
    CustomizableThreadFactory threads = new CustomizableThreadFactory(name);
    threads.setDaemon(true);
    return Executors.newScheduledThreadPool(size, threads);
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  public // The task catches what the future would hold.
  static void every(ScheduledExecutorService pool, Duration pause, Runnable task) {
    pool.scheduleWithFixedDelay(
        () -> {
          try {
            task.run();
          } catch (RuntimeException | OutOfMemoryError e) {
            // The lookout says once that the database is away.
            if (!Database.failed(e) && !pool.isShutdown()) {
              LoggerFactory.getLogger(BackgroundTasks.class).error("A look at the feeds failed", e);
            }
          }
        },
        0,
        pause.toMillis(),
        TimeUnit.MILLISECONDS);
  }
}

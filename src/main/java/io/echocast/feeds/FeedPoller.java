package io.echocast.feeds;

import io.echocast.storage.Database;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessResourceFailureException;

/**
 * Looks at the feeds' rows four times a second, and once more for the requests that are waiting, so
 * that a request sees what any process acknowledged before it. One thread does the looking: many
 * requests share one query, and none hangs with the database.
 */
final class FeedPoller implements AutoCloseable {
  /** How long a read waits to be up to date before it goes on with what it has. */
  static final Duration SHORT_WAIT = Duration.ofSeconds(3);

  private static final Logger LOG = LoggerFactory.getLogger(FeedPoller.class);
  private static final Duration PAUSE = Duration.ofMillis(250);
  private static final Duration WRITERS_WAIT = Duration.ofSeconds(10);

  private final ScheduledExecutorService thread = BackgroundTasks.pool("feed-lookout-", 1);
  private final Runnable look;
  private @Nullable CountDownLatch next;
  private volatile @Nullable RuntimeException fault;

  /** Whether a request has given up waiting since the last look ended. */
  private volatile boolean overdue;

  /** {@link System#nanoTime} when the look in hand began. */
  private volatile @Nullable Long began;

  FeedPoller(Runnable look) {
    this.look = look;
  }

  void start() {
    BackgroundTasks.every(thread, PAUSE, this::lookNow);
  }

  /** Whether this process can tell what the others have done. */
  boolean inTouch() {
    Long since = began;
    return fault == null
        && !overdue
        && (since == null || System.nanoTime() - since < SHORT_WAIT.toNanos());
  }

  /** Has a look taken and tells whether that worked. It does not wait for an absent database. */
  boolean tryLook() {
    return inTouch() && await(SHORT_WAIT);
  }

  /** Has a look taken, or refuses. */
  void requireLook() {
    if (fault != null || !await(WRITERS_WAIT)) {
      throw away();
    }
  }

  RuntimeException away() {
    return new DataAccessResourceFailureException("The feeds cannot be looked up", fault);
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }

  private boolean await(Duration patience) {
    CountDownLatch done;
    synchronized (this) {
      if (next == null) {
        thread.execute(this::lookNow);
        next = new CountDownLatch(1);
      }
      done = next;
    }
    try {
      if (done.await(patience.toMillis(), TimeUnit.MILLISECONDS)) {
        return fault == null;
      }
      overdue = true;
      return false;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  private void lookNow() {
    CountDownLatch waiting;
    synchronized (this) {
      waiting = next;
      next = null;
    }
    began = System.nanoTime();
    try {
      look.run();
      if (fault != null) {
        LOG.info("The database is back");
      }
      fault = null;
    } catch (RuntimeException e) {
      if (fault == null && Database.failed(e)) {
        LOG.warn("Feeds are read from memory until the database is back: {}", e.toString());
      } else if (fault == null) {
        LOG.error("A look at the feeds failed", e);
      }
      fault = e;
    } finally {
      began = null;
      overdue = false;
      if (waiting != null) {
        waiting.countDown();
      }
    }
  }
}

package io.echocast.jobs;

import io.echocast.jobs.StageQueue.Claim;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** What a running stage knows of its job, and how it reports back. Safe for several threads. */
public final class StageContext {
  private static final long REPORT_INTERVAL_NANOS = 1_000_000_000L;

  private final Job job;
  private final Claim claim;
  private final Path folder;
  private final StageQueue queue;
  private final BooleanSupplier shuttingDown;
  private final long started = System.nanoTime();
  private long reported = started - REPORT_INTERVAL_NANOS;
  private long step = -1;
  private long steps = -1;
  private boolean claimValid = true;
  private boolean toldToStop;
  private @Nullable String result;

  StageContext(Job job, Claim claim, Path folder, StageQueue queue, BooleanSupplier shuttingDown) {
    this.job = job;
    this.claim = claim;
    this.folder = folder;
    this.queue = queue;
    this.shuttingDown = shuttingDown;
  }

  public String jobId() {
    return job.id();
  }

  /** The stage's name. */
  public String name() {
    return claim.stage();
  }

  /** The request that the job was submitted with. */
  public <T> T request(Class<T> type) {
    return Jobs.JSON.treeToValue(job.request(), type);
  }

  /** The job's own folder, which all workers see and which is deleted with the job. */
  public Path folder() {
    return folder;
  }

  /** Says how far the stage is. Cheap enough to call at every step. */
  public synchronized void progress(long step, long steps) {
    this.step = step;
    this.steps = steps;
    reportIfDue();
  }

  /** Adds a point to one of the stage's loss curves. */
  public void loss(String curve, long step, double loss) {
    if (Double.isFinite(loss)) {
      queue.addLossPoint(claim, curve, step, loss);
    }
  }

  /** Sets the job's result, which is stored when the stage succeeds. */
  public synchronized void result(Object value) {
    result = Jobs.JSON.writeValueAsString(value);
  }

  /**
   * Whether to stop now: the job was cancelled, the process is ending, or another worker has the
   * stage. Once this has returned true, the stage counts as unfinished even if it then returns
   * normally.
   */
  public synchronized boolean stopRequested() {
    reportIfDue();
    toldToStop = !claimValid || shuttingDown.getAsBoolean();
    return toldToStop;
  }

  /** Throws {@link CancellationException} if {@link #stopRequested}. */
  public void stopIfRequested() {
    if (stopRequested()) {
      throw new CancellationException();
    }
  }

  synchronized boolean wasToldToStop() {
    return toldToStop;
  }

  synchronized @Nullable String storedResult() {
    return result;
  }

  synchronized void report() {
    reported = System.nanoTime();
    claimValid &= queue.report(claim, step, steps, (reported - started) / 1e9);
  }

  private void reportIfDue() {
    if (System.nanoTime() - reported >= REPORT_INTERVAL_NANOS) {
      report();
    }
  }
}

package io.echocast.serving;

import io.echocast.forecast.RequestClock;
import io.echocast.serving.WorkQueue.Kind;
import io.echocast.serving.WorkQueue.Ticket;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;

/**
 * One request, or one step of a feed, on one thread. Whatever {@link Retained} value it has used
 * stays in memory, and is counted, until it is closed.
 */
public final class WorkScope implements AutoCloseable {
  /** Only the scope's own thread changes these two, under the queue's monitor. */
  final Set<Retained<?>> inUse = new HashSet<>();

  final Set<Ticket> tickets = new HashSet<>();

  private final WorkQueue queue;
  private final Kind kind;
  private final Duration deadline;
  private int depth;

  WorkScope(WorkQueue queue, Kind kind, Duration deadline) {
    this.queue = queue;
    this.kind = kind;
    this.deadline = deadline;
  }

  Kind kind() {
    return kind;
  }

  /** The clock for one wait. A feed waits for as long as it takes. */
  RequestClock clock() {
    return kind == Kind.FEED ? RequestClock.unlimited() : new RequestClock(deadline);
  }

  WorkScope enter() {
    depth++;
    return this;
  }

  @Override
  public void close() {
    if (--depth == 0) {
      queue.leave(this);
    }
  }
}

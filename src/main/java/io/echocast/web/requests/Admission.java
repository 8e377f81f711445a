package io.echocast.web.requests;

import io.echocast.forecast.Nowcaster.MemoryEstimate;
import io.echocast.forecast.RequestClock;
import io.echocast.forecast.RequestStage;
import io.echocast.serving.StageMetrics;
import io.echocast.serving.WorkQueue;
import io.echocast.serving.WorkQueue.Kind;
import io.echocast.serving.WorkQueue.Ticket;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One request's place in the {@link WorkQueue}, the memory that it has reserved, and its deadline.
 * Only the request's own thread uses it.
 */
public final class Admission implements AutoCloseable {
  static final String ATTRIBUTE = Admission.class.getName();

  private final WorkQueue queue;
  private final StageMetrics stageMetrics;
  private @Nullable Ticket ticket;
  private boolean oneOff;
  private RequestClock clock = RequestClock.unlimited();
  private @Nullable Long writingSince;

  Admission(WorkQueue queue, StageMetrics stageMetrics) {
    this.queue = queue;
    this.stageMetrics = stageMetrics;
  }

  /** The admission that {@link AdmissionFilter} gave to a request. */
  public static Admission of(HttpServletRequest request) {
    return (Admission) Objects.requireNonNull(request.getAttribute(ATTRIBUTE));
  }

  /** Joins the queue with work that is never refused. */
  public void join(Kind kind) {
    ticket = queue.join(kind);
  }

  /** Joins as a one-off request, which may use this many places beyond the queue's own. */
  void joinAsOneOff(int extraPlaces) {
    ticket = queue.join(Kind.ONE_OFF, extraPlaces);
    oneOff = true;
  }

  public boolean hasJoined() {
    return ticket != null;
  }

  public RequestClock clock() {
    return clock;
  }

  /** Starts the clock, and waits for this memory. A one-off request also waits for a slot. */
  public void begin(Duration limit, MemoryEstimate memory) {
    clock = new RequestClock(limit);
    await(memory);
  }

  /** Joins the queue, and waits for the heap to compute a product of an existing nowcast. */
  public RequestClock beginProduct(Duration limit, long bytes) {
    join(Kind.OTHER);
    begin(limit, new MemoryEstimate(bytes, 0));
    return clock;
  }

  /**
   * Returns once the request holds this memory. If it must wait, it gives up its slot meanwhile.
   */
  void reserve(MemoryEstimate memory) {
    clock.check();
    if (!ticket().grow(memory)) {
      await(memory);
    }
  }

  /** Gives up the slot, since only the reply remains to be written. The heap stays reserved. */
  public void writing() {
    ticket().computed();
    writingSince = System.nanoTime();
  }

  @Override
  public void close() {
    if (ticket == null) {
      return;
    }
    ticket.close();
    if (writingSince != null) {
      clock.add(RequestStage.WRITE, Duration.ofNanos(System.nanoTime() - writingSince));
    }
    if (oneOff) {
      stageMetrics.record(clock);
    }
  }

  private void await(MemoryEstimate memory) {
    ticket().await(memory, oneOff, clock);
  }

  private Ticket ticket() {
    return Objects.requireNonNull(ticket, "The route is not among those that join the queue");
  }
}

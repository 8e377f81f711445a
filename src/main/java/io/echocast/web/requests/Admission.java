package io.echocast.web.requests;

import io.echocast.forecast.Nowcaster.MemoryEstimate;
import io.echocast.forecast.RequestClock;
import io.echocast.forecast.RequestStage;
import io.echocast.serving.StageMetrics;
import io.echocast.serving.WorkQueue;
import io.echocast.serving.WorkQueue.Kind;
import io.echocast.serving.WorkQueue.Ticket;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;

/** One request's way through the queue: its ticket and its clock. For the request's own thread. */
public final class Admission implements AutoCloseable {
  static final String ATTRIBUTE = Admission.class.getName();

  private final WorkQueue queue;
  private final StageMetrics stageMetrics;
  private @Nullable Ticket ticket;
  private boolean oneOff;
  private RequestClock clock = RequestClock.unlimited();
  private @Nullable Long writingSince;

  /** Unwinds a decoding that holds memory and cannot have more yet. */
  private static final class RestartDecoding extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final transient MemoryEstimate need;

    RestartDecoding(MemoryEstimate need) {
      super(null, null, false, false);
      this.need = need;
    }
  }

  Admission(WorkQueue queue, StageMetrics stageMetrics) {
    this.queue = queue;
    this.stageMetrics = stageMetrics;
  }

  /** That of the request which this thread serves. */
  public static Admission current() {
    return (Admission)
        Objects.requireNonNull(
            RequestContextHolder.currentRequestAttributes()
                .getAttribute(ATTRIBUTE, RequestAttributes.SCOPE_REQUEST));
  }

  /** Joins the queue, which may turn a one-off request away. */
  public void join(Kind kind) {
    ticket = queue.join(kind);
    oneOff = kind == Kind.ONE_OFF;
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

  /**
   * Runs a decoding that asks for its memory with {@link #need}. If it has to wait with values
   * already read, it lets go of them and starts over when all that it asked for is there.
   */
  <T> T decode(Supplier<T> decoding) {
    while (true) {
      try {
        return timed(decoding);
      } catch (RestartDecoding again) {
        await(again.need);
      }
    }
  }

  /**
   * Returns once the request holds at least this memory.
   *
   * @param holding whether it has allocated some already, and so may not wait where it stands
   */
  void need(MemoryEstimate memory, boolean holding) {
    clock.check();
    if (ticket().grow(memory)) {
      return;
    }
    if (holding) {
      throw new RestartDecoding(memory);
    }
    await(memory);
  }

  /** The rest of the request is the making and sending of its reply, which takes no slot. */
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

  private <T> T timed(Supplier<T> decoding) {
    Duration queued = clock.spent(RequestStage.QUEUE);
    try {
      return clock.time(RequestStage.DECODE, decoding);
    } finally {
      // A wait in the middle has been booked to the queue.
      clock.add(RequestStage.DECODE, queued.minus(clock.spent(RequestStage.QUEUE)));
    }
  }

  private void await(MemoryEstimate memory) {
    ticket().await(memory, oneOff, clock);
  }

  private Ticket ticket() {
    return Objects.requireNonNull(ticket, "The route is not among those that join the queue");
  }
}

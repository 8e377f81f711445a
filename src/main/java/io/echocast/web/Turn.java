package io.echocast.web;

import io.echocast.forecast.Nowcaster.Memory;
import io.echocast.forecast.Step;
import io.echocast.forecast.Watch;
import io.echocast.registry.StageTimes;
import io.echocast.registry.WorkQueue;
import io.echocast.registry.WorkQueue.Kind;
import io.echocast.registry.WorkQueue.Ticket;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;

/** One request's way through the queue: its ticket and its clock. For the request's own thread. */
final class Turn implements AutoCloseable {
  static final String ATTRIBUTE = Turn.class.getName();

  private final WorkQueue queue;
  private final StageTimes times;
  private @Nullable Ticket ticket;
  private boolean oneOff;
  private Watch watch = Watch.unhurried();
  private @Nullable Long writingSince;

  /** Unwinds a decoding that holds memory and cannot have more yet. */
  private static final class StartOver extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final transient Memory need;

    StartOver(Memory need) {
      super(null, null, false, false);
      this.need = need;
    }
  }

  Turn(WorkQueue queue, StageTimes times) {
    this.queue = queue;
    this.times = times;
  }

  /** That of the request which this thread serves. */
  static Turn current() {
    return (Turn)
        Objects.requireNonNull(
            RequestContextHolder.currentRequestAttributes()
                .getAttribute(ATTRIBUTE, RequestAttributes.SCOPE_REQUEST));
  }

  /** Joins the queue, which may turn a one-off request away. */
  void join(Kind kind) {
    ticket = queue.join(kind);
    oneOff = kind == Kind.ONE_OFF;
  }

  boolean hasJoined() {
    return ticket != null;
  }

  Watch watch() {
    return watch;
  }

  /** Starts the clock, and waits for this memory. A one-off request also waits for a slot. */
  void begin(Duration limit, Memory memory) {
    watch = new Watch(limit);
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
      } catch (StartOver again) {
        await(again.need);
      }
    }
  }

  /**
   * Returns once the request holds at least this memory.
   *
   * @param holding whether it has allocated some already, and so may not wait where it stands
   */
  void need(Memory memory, boolean holding) {
    watch.check();
    if (ticket().grow(memory)) {
      return;
    }
    if (holding) {
      throw new StartOver(memory);
    }
    await(memory);
  }

  /** The rest of the request is the making and sending of its reply, which takes no slot. */
  void writing() {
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
      watch.add(Step.WRITE, Duration.ofNanos(System.nanoTime() - writingSince));
    }
    if (oneOff) {
      times.record(watch);
    }
  }

  private <T> T timed(Supplier<T> decoding) {
    Duration queued = watch.spent(Step.QUEUE);
    try {
      return watch.time(Step.DECODE, decoding);
    } finally {
      // A wait in the middle has been booked to the queue.
      watch.add(Step.DECODE, queued.minus(watch.spent(Step.QUEUE)));
    }
  }

  private void await(Memory memory) {
    ticket().await(memory, oneOff, watch);
  }

  private Ticket ticket() {
    return Objects.requireNonNull(ticket, "The route is not among those that join the queue");
  }
}

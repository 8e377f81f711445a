package io.echocast.serving;

import io.echocast.forecast.Nowcaster.MemoryEstimate;
import io.echocast.forecast.RequestClock;
import io.echocast.forecast.RequestStage;
import io.echocast.grid.LimitException;
import io.echocast.serving.BusyException.Reason;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;

/**
 * Shares out memory, and the slots in which nowcasts are computed.
 *
 * <p>Feeds come first, and the rest in order of arrival. Later work may overtake waiting work, but
 * only with memory that the waiting work will not need, so small requests cannot starve a large
 * one. A ticket holds nothing while it waits, so there is no deadlock.
 */
@Component
public final class WorkQueue {
  /** No memory. */
  public static final MemoryEstimate NOTHING = new MemoryEstimate(0, 0);

  private static final long LONGEST_RETRY_SECONDS = 60;
  private static final Comparator<Ticket> ORDER =
      Comparator.comparing((Ticket ticket) -> ticket.kind != Kind.FEED)
          .thenComparingLong(ticket -> ticket.number);

  private final int slots;
  private final int places;
  private final MemoryEstimate budget;

  /** All that follows is guarded by this set's monitor. */
  private final NavigableSet<Ticket> tickets = new TreeSet<>(ORDER);

  private long issued;
  private boolean draining;

  /** A running mean of the time for which a slot is held. */
  private double slotSeconds = 1;

  /** Whose work it is. */
  public enum Kind {
    /** A one-off request. It takes one of the places, or is turned away. */
    ONE_OFF,
    /** A live feed's delivery or run, which goes before the others. */
    FEED,
    /** A job's forecast, or a reply from a nowcast that is already made. */
    OTHER
  }

  /** Memory, and whether a slot goes with it. */
  private record Share(MemoryEstimate memory, boolean slot) {
    static final Share NONE = new Share(NOTHING, false);
  }

  /**
   * One piece of work's position in the queue, and the memory and slot that it holds. Not
   * thread-safe.
   */
  public final class Ticket implements AutoCloseable {
    private final Kind kind;
    private final long number = issued++;
    private Share held = Share.NONE;
    private @Nullable Share wanted;
    private long slotSince;

    private Ticket(Kind kind) {
      this.kind = kind;
    }

    /**
     * Releases what it holds, and waits for this memory and, if asked, a slot. A need larger than
     * the whole budget gets the whole budget, so that the work runs alone.
     *
     * @throws BusyException if the clock's deadline passes first
     */
    public void await(MemoryEstimate memory, boolean slot, RequestClock clock) {
      long asked = System.nanoTime();
      synchronized (tickets) {
        held = Share.NONE;
        wanted = new Share(capped(memory), slot);
        admit();
        boolean granted = waitUntil(() -> wanted == null, clock);
        clock.add(RequestStage.QUEUE, Duration.ofNanos(System.nanoTime() - asked));
        if (!granted) {
          wanted = null;
          admit();
          throw busy(
              Reason.DEADLINE,
              "The request's time ran out while it waited for its turn. Try again, or allow it"
                  + " more with timeout and echocast.queue.deadline.");
        }
      }
    }

    /**
     * Raises the reservation to at least this memory, if that needs no waiting. Returns whether it
     * did.
     */
    public boolean grow(MemoryEstimate memory) {
      synchronized (tickets) {
        MemoryEstimate next = capped(larger(memory, held.memory()));
        if (!next.equals(held.memory()) && !fits(this, next)) {
          return false;
        }
        held = new Share(next, held.slot());
        return true;
      }
    }

    /** Gives back the slot and the networks' memory. The heap stays, for the reply. */
    public void computed() {
      synchronized (tickets) {
        if (held.slot()) {
          slotSeconds += ((System.nanoTime() - slotSince) / 1e9 - slotSeconds) / 8;
        }
        held = new Share(new MemoryEstimate(held.memory().heap(), 0), false);
        admit();
      }
    }

    @Override
    public void close() {
      synchronized (tickets) {
        tickets.remove(this);
        admit();
      }
    }
  }

  WorkQueue(
      @Value("${echocast.nowcast.threads}") int slots,
      QueueSettings settings,
      MeterRegistry meters) {
    this.slots = slots;
    this.places = settings.places();
    this.budget = settings.budget();
    Gauge.builder("echocast.queue.waiting", () -> total(ticket -> ticket.wanted == null ? 0 : 1))
        .description("The requests, feed runs and jobs that wait for memory or for a slot")
        .register(meters);
    Gauge.builder("echocast.queue.running", this::running)
        .description("Those that are being decoded or forecast")
        .register(meters);
    gauges("heap", MemoryEstimate::heap, meters);
    gauges("off-heap", MemoryEstimate::offHeap, meters);
  }

  /**
   * Joins the queue. The ticket holds nothing yet.
   *
   * @throws BusyException for a one-off request, if there is no place for it
   */
  public Ticket join(Kind kind) {
    return join(kind, 0);
  }

  /** The same, for a caller that may use some more places than there are for everyone. */
  public Ticket join(Kind kind, int extraPlaces) {
    synchronized (tickets) {
      if (kind == Kind.ONE_OFF && draining) {
        throw busy(Reason.SHUTTING_DOWN, "The service is shutting down. Send this again.");
      }
      if (kind == Kind.ONE_OFF
          && total(ticket -> ticket.kind == kind ? 1 : 0) >= places + extraPlaces) {
        throw busy(
            Reason.QUEUE_FULL,
            "The queue is full, with %d requests in hand (echocast.queue.places). Send this again after the seconds in Retry-After."
                .formatted(places + extraPlaces));
      }
      Ticket ticket = new Ticket(kind);
      tickets.add(ticket);
      return ticket;
    }
  }

  /** Refuses a nowcast that could not have this memory even with the service to itself. */
  public void requireRoom(MemoryEstimate need, int rows, int columns) {
    if (within(need, budget)) {
      return;
    }
    boolean heap = need.heap() > budget.heap();
    throw new LimitException(
        String.format(
            Locale.ROOT,
            "A nowcast on %d x %d cells needs %,d MB %s, and the limit is %,d MB. Ask for a part"
                + " with bbox=west,south,east,north, %s.",
            rows,
            columns,
            ((heap ? need.heap() : need.offHeap()) >> 20) + 1,
            heap ? "of heap" : "outside the heap for its network",
            (heap ? budget.heap() : budget.offHeap()) >> 20,
            heap
                ? "give Java more heap (-Xmx), or raise echocast.queue.heap"
                : "use method=extrapolation, leave more memory above -Xmx, or raise"
                    + " echocast.queue.off-heap"));
  }

  /** Refuses members that need more heap than the whole budget. */
  public void requireRoomForMembers(long heap, int members) {
    if (heap > budget.heap()) {
      throw new LimitException(
          String.format(
              Locale.ROOT,
              "This reply from %d members needs %,d MB of heap, and the limit is %,d MB. Ask for fewer members"
                  + " or leads, a bbox, or quantile or exceeds in place of all members. Or give Java more heap"
                  + " (-Xmx), or raise echocast.queue.heap.",
              members,
              (heap >> 20) + 1,
              budget.heap() >> 20));
    }
  }

  /**
   * Turns new one-off requests away from now on, and waits for all work that has joined so far.
   *
   * @return whether that ended in time
   */
  public boolean drain(Duration patience) {
    synchronized (tickets) {
      draining = true;
      List<Ticket> inHand = List.copyOf(tickets);
      return waitUntil(
          () -> inHand.stream().noneMatch(tickets::contains), new RequestClock(patience));
    }
  }

  /** Grants what can be granted, in order, and wakes all who wait. */
  private void admit() {
    for (Ticket ticket : tickets) {
      Share share = ticket.wanted;
      if (share != null && (!share.slot() || running() < slots) && fits(ticket, share.memory())) {
        ticket.held = share;
        ticket.wanted = null;
        ticket.slotSince = System.nanoTime();
      }
    }
    tickets.notifyAll();
  }

  /**
   * Whether the memory is free, and taking it would not delay any earlier ticket that is waiting.
   */
  private boolean fits(Ticket asking, MemoryEstimate memory) {
    MemoryEstimate later = memory;
    for (Ticket ticket : tickets.descendingSet()) {
      Share wanted = ticket.wanted;
      if (wanted != null
          && ORDER.compare(ticket, asking) < 0
          && delaysOthers(memory, plus(later, wanted.memory()))) {
        return false;
      }
      later = ticket.equals(asking) ? later : plus(later, ticket.held.memory());
    }
    return within(later, budget);
  }

  /** Work delays others only if it asks for the kind of memory that is short. */
  private boolean delaysOthers(MemoryEstimate asked, MemoryEstimate total) {
    return (asked.heap() > 0 && total.heap() > budget.heap())
        || (asked.offHeap() > 0 && total.offHeap() > budget.offHeap());
  }

  /** An interrupt does not end the wait, and is kept for the caller. */
  private boolean waitUntil(BooleanSupplier condition, RequestClock clock) {
    boolean interrupted = false;
    synchronized (tickets) {
      while (!condition.getAsBoolean() && !clock.left().isNegative()) {
        try {
          TimeUnit.NANOSECONDS.timedWait(tickets, clock.left().toNanos());
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return condition.getAsBoolean();
  }

  private BusyException busy(Reason reason, String detail) {
    double backlog = slotSeconds * total(ticket -> ticket.wanted == null ? 0 : 1) / slots;
    long seconds = Math.max(1, Math.min(LONGEST_RETRY_SECONDS, Math.round(backlog)));
    return new BusyException(reason, Duration.ofSeconds(seconds), detail);
  }

  private long running() {
    return total(ticket -> ticket.held.slot() ? 1 : 0);
  }

  private long total(ToLongFunction<Ticket> part) {
    synchronized (tickets) {
      return tickets.stream().mapToLong(part).sum();
    }
  }

  private void gauges(String area, ToLongFunction<MemoryEstimate> part, MeterRegistry meters) {
    Gauge.builder("echocast.queue.memory", () -> total(t -> part.applyAsLong(t.held.memory())))
        .description("The memory that admitted work may take")
        .baseUnit("bytes")
        .tag("area", area)
        .register(meters);
    Gauge.builder("echocast.queue.memory.limit", () -> part.applyAsLong(budget))
        .description("The memory that the queue shares out")
        .baseUnit("bytes")
        .tag("area", area)
        .register(meters);
  }

  private MemoryEstimate capped(MemoryEstimate memory) {
    return new MemoryEstimate(
        Math.min(memory.heap(), budget.heap()), Math.min(memory.offHeap(), budget.offHeap()));
  }

  static MemoryEstimate larger(MemoryEstimate a, MemoryEstimate b) {
    return new MemoryEstimate(Math.max(a.heap(), b.heap()), Math.max(a.offHeap(), b.offHeap()));
  }

  private static MemoryEstimate plus(MemoryEstimate a, MemoryEstimate b) {
    return new MemoryEstimate(a.heap() + b.heap(), a.offHeap() + b.offHeap());
  }

  private static boolean within(MemoryEstimate part, MemoryEstimate whole) {
    return part.heap() <= whole.heap() && part.offHeap() <= whole.offHeap();
  }
}

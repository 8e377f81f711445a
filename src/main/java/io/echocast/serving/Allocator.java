package io.echocast.serving;

import io.echocast.forecast.Nowcaster.MemoryEstimate;
import io.echocast.serving.WorkQueue.Kind;
import io.echocast.serving.WorkQueue.Share;
import io.echocast.serving.WorkQueue.Ticket;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Decides which of the {@link WorkQueue}'s tickets get what they ask for. Callers hold its monitor.
 */
final class Allocator {
  private static final Comparator<Ticket> ORDER =
      Comparator.comparing((Ticket ticket) -> ticket.kind != Kind.FEED)
          .thenComparingLong(ticket -> ticket.number);

  final NavigableSet<Ticket> tickets = new TreeSet<>(ORDER);
  final RetainedHeap retained = new RetainedHeap();
  private final Set<Ticket> jobs = new HashSet<>();
  private final int slots;
  private final MemoryBudget budget;

  Allocator(int slots, MemoryBudget budget) {
    this.slots = slots;
    this.budget = budget;
  }

  void add(Ticket ticket) {
    tickets.add(ticket);
    if (ticket.kind == Kind.JOB) {
      jobs.add(ticket);
    }
    if (ticket.scope != null) {
      ticket.scope.tickets.add(ticket);
    }
  }

  void remove(Ticket ticket) {
    tickets.remove(ticket);
    jobs.remove(ticket);
    if (ticket.scope != null) {
      ticket.scope.tickets.remove(ticket);
    }
    admit();
  }

  /**
   * Whether a scope should leave a retained value alone, since waiting work needs it gone. A scope
   * that holds memory must go on, so that it gives that back.
   */
  boolean isWantedBack(long bytes, WorkScope scope) {
    long counted = RetainedHeap.counted(bytes);
    return counted > 0
        && !holdsMemory(scope)
        && waiting().stream().anyMatch(ticket -> exceedsHeap(ticket, counted));
  }

  private static boolean holdsMemory(@Nullable WorkScope scope) {
    return scope != null
        && (!scope.inUse.isEmpty()
            || scope.tickets.stream().anyMatch(ticket -> ticket.held.memory().heap() > 0));
  }

  /** Grants what can be granted, in order, and wakes all who wait. */
  void admit() {
    for (Ticket ticket : tickets) {
      Share share = ticket.wanted;
      if (share != null
          && !ticket.unwanted.getAsBoolean()
          && (!share.slot() || running() < slots)
          && fits(ticket, need(ticket))) {
        ticket.held = new Share(need(ticket), share.slot());
        ticket.wanted = null;
        ticket.slotSince = System.nanoTime();
        makeRoom();
      }
    }
    List<Ticket> holders = waiting().stream().filter(t -> holdsMemory(t.scope)).toList();
    if (!holders.isEmpty() && holders.stream().allMatch(blockedByWaiters())) {
      Ticket last = holders.get(holders.size() - 1);
      last.wanted = null;
      last.refused = true;
    }
    notifyAll();
  }

  /** Drops idle values until a tenth of the heap is left, which the garbage collector needs. */
  void makeRoom() {
    retained.shrinkTo(
        budget.total().heap() / 10 * 9 - total(ticket -> ticket.held.memory().heap()));
  }

  /**
   * Whether the memory is free, and taking it would not delay any earlier ticket that is waiting.
   */
  boolean fits(Ticket asking, MemoryEstimate memory) {
    long own = heapOfScopes(List.of(asking));
    boolean goesAhead =
        holdsMemory(asking.scope) && waiting().stream().anyMatch(blockedByWaiters());
    MemoryEstimate later = plus(memory, heldByJobs());
    for (Ticket ticket : tickets.descendingSet()) {
      if (!goesAhead
          && ORDER.compare(ticket, asking) < 0
          && isWaiting(ticket)
          && budget.isShort(memory, plus(later, need(ticket)).plusHeap(own))) {
        return false;
      }
      if (!ticket.equals(asking) && ticket.kind != Kind.JOB) {
        later = plus(later, ticket.held.memory());
      }
    }
    return !budget.isShort(memory, later.plusHeap(retained.bytesInUse()));
  }

  private List<Ticket> waiting() {
    return tickets.stream().filter(Allocator::isWaiting).toList();
  }

  /** Whether others must not delay it. A job may wait for hours, so it does not count. */
  private static boolean isWaiting(Ticket ticket) {
    return ticket.wanted != null && ticket.kind != Kind.JOB && !ticket.unwanted.getAsBoolean();
  }

  /** Tells the tickets that would not fit even once all running work had ended. */
  private Predicate<Ticket> blockedByWaiters() {
    long held = heapOfScopes(waiting());
    return ticket -> exceedsHeap(ticket, held);
  }

  private boolean exceedsHeap(Ticket ticket, long others) {
    long need = need(ticket).heap();
    return need > 0 && need + others + heldByJobs().heap() > budget.total().heap();
  }

  /** The heap that some tickets' scopes hold beside those tickets. */
  long heapOfScopes(List<Ticket> some) {
    List<WorkScope> theirs = some.stream().map(t -> t.scope).filter(Objects::nonNull).toList();
    long onAllTickets =
        theirs.stream()
            .flatMap(scope -> scope.tickets.stream())
            .mapToLong(t -> t.held.memory().heap())
            .sum();
    long onThese =
        some.stream().filter(t -> t.scope != null).mapToLong(t -> t.held.memory().heap()).sum();
    return RetainedHeap.bytesInUse(theirs) + onAllTickets - onThese;
  }

  synchronized MemoryEstimate heldByJobs() {
    return jobs.stream().map(job -> job.held.memory()).reduce(WorkQueue.NOTHING, Allocator::plus);
  }

  private MemoryEstimate need(Ticket waiting) {
    return capped(waiting, Objects.requireNonNull(waiting.wanted).memory());
  }

  /** No more than a ticket could have if no other work were running. */
  MemoryEstimate capped(Ticket ticket, MemoryEstimate memory) {
    return budget.capped(
        memory,
        ticket.kind == Kind.JOB
            ? WorkQueue.NOTHING
            : heldByJobs().plusHeap(heapOfScopes(List.of(ticket))));
  }

  private static MemoryEstimate plus(MemoryEstimate a, MemoryEstimate b) {
    return new MemoryEstimate(a.heap() + b.heap(), a.offHeap() + b.offHeap());
  }

  long running() {
    return total(ticket -> ticket.held.slot() ? 1 : 0);
  }

  long total(ToLongFunction<Ticket> part) {
    synchronized (this) {
      return tickets.stream().mapToLong(part).sum();
    }
  }
}

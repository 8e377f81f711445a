package io.echocast.serving;

import com.github.benmanes.caffeine.cache.Caffeine;
import io.echocast.forecast.Nowcaster.MemoryEstimate;
import io.echocast.grid.LimitException;
import java.time.Duration;
import java.util.Collections;
import java.util.Locale;
import java.util.Set;

/**
 * The memory that the {@link WorkQueue} shares out, and the refusals of work that it cannot hold.
 */
final class MemoryBudget {
  /** A feed that has made no nowcast for this long is no longer taken to be live. */
  private static final Duration LIVE = Duration.ofHours(1);

  private final MemoryEstimate total;

  /** The heap that live feeds have needed for a nowcast. */
  private final Set<Long> feedNeeds =
      Collections.newSetFromMap(
          Caffeine.newBuilder().expireAfterWrite(LIVE).<Long, Boolean>build().asMap());

  MemoryBudget(MemoryEstimate total) {
    this.total = total;
  }

  MemoryEstimate total() {
    return total;
  }

  /** As much of a need as is left beside what is taken. */
  MemoryEstimate capped(MemoryEstimate need, MemoryEstimate taken) {
    return new MemoryEstimate(
        Math.min(need.heap(), Math.max(0, total.heap() - taken.heap())),
        Math.min(need.offHeap(), Math.max(0, total.offHeap() - taken.offHeap())));
  }

  /** Whether a sum is past the budget in a kind of memory that is asked for. */
  boolean isShort(MemoryEstimate asked, MemoryEstimate sum) {
    return (asked.heap() > 0 && sum.heap() > total.heap())
        || (asked.offHeap() > 0 && sum.offHeap() > total.offHeap());
  }

  void requireRoom(MemoryEstimate need, int rows, int columns) {
    if (!isShort(need, need)) {
      return;
    }
    boolean heap = need.heap() > total.heap();
    throw new LimitException(
        String.format(
            Locale.ROOT,
            "A nowcast on %d x %d cells needs %,d MB %s, and the limit is %,d MB. Ask for a part"
                + " with bbox=west,south,east,north, %s.",
            rows,
            columns,
            megabytes(heap ? need.heap() : need.offHeap()),
            heap ? "of heap" : "outside the heap for its network",
            (heap ? total.heap() : total.offHeap()) >> 20,
            heap
                ? "give Java more heap (-Xmx), or raise echocast.queue.heap"
                : "use method=extrapolation, leave more memory above -Xmx, or raise"
                    + " echocast.queue.off-heap"));
  }

  void requireRoomForMembers(long heap, int members) {
    if (heap > total.heap()) {
      throw new LimitException(
          String.format(
              Locale.ROOT,
              "This reply from %d members needs %,d MB of heap, and the limit is %,d MB. Ask for fewer members"
                  + " or leads, a bbox, or quantile or exceeds in place of all members. Or give Java more heap"
                  + " (-Xmx), or raise echocast.queue.heap.",
              members,
              megabytes(heap),
              total.heap() >> 20));
    }
  }

  /** Refuses a reply that cannot fit beside the retained nowcast that it is made from. */
  void requireRoomBeside(long heap, long inUse) {
    if (heap > 0 && inUse > 0 && heap + inUse > total.heap()) {
      throw new LimitException(
          String.format(
              Locale.ROOT,
              "This needs %,d MB of heap beside the %,d MB of the nowcast that it is made from, and the"
                  + " limit is %,d MB. Ask for fewer leads or a bbox, or give Java more heap (-Xmx).",
              megabytes(heap),
              megabytes(inUse),
              total.heap() >> 20));
    }
  }

  void noteFeed(long heap) {
    feedNeeds.add(heap);
  }

  void requireRoomBesideFeeds(long jobs) {
    long feed = feedNeeds.stream().reduce(0L, Math::max);
    if (feed > 0 && jobs + feed > total.heap()) {
      throw new LimitException(
          String.format(
              Locale.ROOT,
              "With this job, jobs would hold %,d MB of heap. A live feed needs %,d MB for each nowcast, and"
                  + " the limit is %,d MB. Run jobs in a worker, or give Java more heap (-Xmx).",
              megabytes(jobs),
              megabytes(feed),
              total.heap() >> 20));
    }
  }

  /** Why work must wait for the end of a job. */
  String heldByJobs(long heap, long jobs) {
    return String.format(
        Locale.ROOT,
        "The nowcast needs %,d MB of heap, and training or verification holds %,d MB of the %,d MB. Wait"
            + " for the job or cancel it, run jobs in a worker, or give Java more heap (-Xmx).",
        megabytes(heap),
        megabytes(jobs),
        total.heap() >> 20);
  }

  private static long megabytes(long bytes) {
    return (bytes >> 20) + 1;
  }
}

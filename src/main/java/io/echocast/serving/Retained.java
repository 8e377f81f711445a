package io.echocast.serving;

import io.echocast.forecast.Nowcaster.MemoryEstimate;
import io.echocast.serving.WorkQueue.Kind;
import io.echocast.serving.WorkQueue.Ticket;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A value that stays on the heap between requests, such as a feed's run. The {@link WorkQueue}
 * counts it, and drops it when other work needs the memory and no {@link WorkScope} is using it. So
 * keep no other reference to it beyond a scope.
 *
 * <p>Getting it may wait for other work, and so must not be done under a lock that such work needs.
 */
public final class Retained<T> {
  private final WorkQueue queue;
  private final ToLongFunction<T> size;

  /** These three are guarded by the queue's monitor. */
  private @Nullable T value;

  private long bytes;
  private boolean making;

  Retained(WorkQueue queue, ToLongFunction<T> size) {
    this.queue = queue;
    this.size = size;
  }

  /** The value; null if there is none, or it has been dropped. */
  public @Nullable T get() {
    try (WorkScope scope = queue.scope(Kind.OTHER)) {
      return queue.<@Nullable T>locked(
          () -> {
            if (value == null || !scope.inUse.contains(this)) {
              queue.awaitCondition(
                  () -> !making && !queue.isWantedBack(bytes, scope), scope.clock());
              if (value != null) {
                queue.update(heap -> heap.use(this, scope));
              }
            }
            return value;
          });
    }
  }

  /** Sets a value that the caller has made in reserved memory, or measures it again. */
  public void set(T made) {
    long measured = size.applyAsLong(made);
    try (WorkScope scope = queue.scope(Kind.OTHER)) {
      queue.update(
          heap -> {
            value = made;
            bytes = measured;
            heap.use(this, scope);
          });
    }
  }

  /** Drops the value now. */
  public void clear() {
    queue.update(heap -> drop());
  }

  /** The value. If there is none, one caller makes it, with a slot and this memory. */
  public T orCompute(Supplier<MemoryEstimate> need, Supplier<T> maker) {
    return Objects.requireNonNull(orMake(need, true, () -> false, maker));
  }

  /**
   * The value. If there is none, one caller reads it, with this much heap.
   *
   * @param unwanted ends the wait for that heap. It must not take a lock
   * @return null if it has become unwanted, or the reader gave null
   */
  public @Nullable T orRead(
      LongSupplier heap, BooleanSupplier unwanted, Supplier<@Nullable T> reader) {
    return orMake(() -> new MemoryEstimate(heap.getAsLong(), 0), false, unwanted, reader);
  }

  long bytes() {
    return bytes;
  }

  void drop() {
    value = null;
    bytes = 0;
  }

  private @Nullable T orMake(
      Supplier<MemoryEstimate> need,
      boolean slot,
      BooleanSupplier unwanted,
      Supplier<@Nullable T> maker) {
    BooleanSupplier needless = () -> value != null || making || unwanted.getAsBoolean();
    try (WorkScope scope = queue.scope(Kind.OTHER)) {
      while (true) {
        T present = get();
        if (present != null || unwanted.getAsBoolean()) {
          return present;
        }
        MemoryEstimate memory = need.get();
        // The maker is chosen only once it has its memory, so nobody waits for one who is waiting.
        try (Ticket ticket = queue.join(scope.kind())) {
          if (ticket.awaitUnless(needless, memory, slot, scope.clock())
              && queue.locked(this::claim)) {
            return make(maker);
          }
        }
      }
    }
  }

  private boolean claim() {
    boolean mine = value == null && !making;
    making |= mine;
    return mine;
  }

  private @Nullable T make(Supplier<@Nullable T> maker) {
    try {
      T made = maker.get();
      if (made != null) {
        set(made);
      }
      return made;
    } finally {
      queue.update(heap -> making = false);
    }
  }
}

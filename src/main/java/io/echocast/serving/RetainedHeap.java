package io.echocast.serving;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;

/** All {@link Retained} values, and the scopes that use them. The queue's monitor guards it. */
final class RetainedHeap {
  /**
   * This much fits into the margin of the idle service's heap, and so is outside the budget. Small
   * feeds can then be read while one request has all of that.
   */
  private static final long ALLOWANCE = 32L << 20;

  /** Weak, so that a value which its owner has let go of stops counting once it is collected. */
  private final Map<Retained<?>, Long> lastUse = new WeakHashMap<>();

  private final Set<WorkScope> users = new HashSet<>();
  private long uses;

  void use(Retained<?> value, WorkScope scope) {
    lastUse.put(value, ++uses);
    scope.inUse.add(value);
    users.add(scope);
  }

  void release(WorkScope scope) {
    users.remove(scope);
  }

  long bytes() {
    return lastUse.keySet().stream().mapToLong(Retained::bytes).sum();
  }

  /** As much of some retained bytes as comes out of the budget. */
  static long counted(long bytes) {
    return Math.max(0, bytes - ALLOWANCE);
  }

  long bytesInUse() {
    return bytesInUse(users);
  }

  /** What is {@link #counted} of the values that some scopes use, each taken once. */
  static long bytesInUse(Collection<WorkScope> scopes) {
    return counted(
        scopes.stream()
            .flatMap(scope -> scope.inUse.stream())
            .distinct()
            .mapToLong(Retained::bytes)
            .sum());
  }

  /** Drops the values that are not in use, the least recently used first, down to a total. */
  void shrinkTo(long most) {
    long excess = bytes() - Math.max(most, ALLOWANCE);
    if (excess <= 0) {
      return;
    }
    List<Retained<?>> oldestFirst = new ArrayList<>(lastUse.keySet());
    oldestFirst.sort(Comparator.comparingLong(value -> lastUse.getOrDefault(value, 0L)));
    for (Retained<?> value : oldestFirst) {
      if (excess > 0
          && value.bytes() > 0
          && users.stream().noneMatch(scope -> scope.inUse.contains(value))) {
        excess -= value.bytes();
        value.drop();
      }
    }
  }
}

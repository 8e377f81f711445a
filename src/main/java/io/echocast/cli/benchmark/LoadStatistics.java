package io.echocast.cli.benchmark;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Counts a load test's replies, and prints this process's memory as they come. */
final class LoadStatistics {
  /** Memory growth is measured from the reply with this number. */
  private static final int BASELINE_REPLY = 100;

  private static final int EVERY = 250;
  private static final int WRONG_ONES_SHOWN = 5;

  private final int requests;
  private final PrintWriter out;
  private final long began = System.nanoTime();
  private int taken;
  private int answers;
  private int wrong;
  private int turnedAway;
  private OptionalLong settled = OptionalLong.empty();
  private OptionalLong latest = OptionalLong.empty();

  LoadStatistics(int requests, PrintWriter out) {
    this.requests = requests;
    this.out = out;
    out.printf("%8s %8s %12s %12s%n", "answers", "seconds", "resident MB", "heap MB");
  }

  /** Whether one more is to be sent. */
  synchronized boolean takeRequest() {
    return taken++ < requests;
  }

  synchronized void turnedAway() {
    turnedAway++;
  }

  /** {@code fault} is null for a right answer. */
  synchronized void answered(@Nullable String fault) {
    answers++;
    if (fault != null && ++wrong <= WRONG_ONES_SHOWN) {
      out.println("Wrong answer: " + fault);
    }
    if (answers == BASELINE_REPLY || answers % EVERY == 0 || answers == requests) {
      latest = ResidentMemory.now(ProcessHandle.current());
      settled = answers == BASELINE_REPLY ? latest : settled;
      out.printf(
          Locale.ROOT,
          "%8d %8.1f %12s %12d%n",
          answers,
          (System.nanoTime() - began) / 1e9,
          latest.isPresent() ? Long.toString(latest.getAsLong() >> 20) : "unknown",
          Runtime.getRuntime().totalMemory() >> 20);
    }
  }

  /** Prints the summary, and returns whether every reply was right. */
  synchronized boolean end() {
    out.printf(
        Locale.ROOT,
        "%d right, %d wrong; a 503 came %d times%n",
        answers - wrong,
        wrong,
        turnedAway);
    if (answers > BASELINE_REPLY && settled.isPresent() && latest.isPresent()) {
      out.printf(
          Locale.ROOT,
          "Resident memory from answer %d to %d: %+.1f %%%n",
          BASELINE_REPLY,
          answers,
          100.0 * latest.getAsLong() / settled.getAsLong() - 100);
    }
    return wrong == 0;
  }
}

package io.echocast.cli;

import io.echocast.training.loop.TrainingListener;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;

/**
 * Shows one stage's progress: a line for each validation and at least one every half minute. On a
 * terminal there is also a live line between them.
 */
final class ProgressDisplay implements TrainingListener {
  private static final long LONGEST_SILENCE = Duration.ofSeconds(30).toNanos();

  private final PrintWriter out;
  private long began = System.nanoTime();
  private long lastLine = began;
  private int done;
  private double loss;

  ProgressDisplay(PrintWriter out) {
    this.out = out;
  }

  @Override
  @SuppressWarnings("SystemConsoleNull") // Console.isTerminal() is not in Java 17.
  public void progress(Progress progress) {
    long now = System.nanoTime();
    String line =
        String.format(
            Locale.ROOT, "%-11s %6d/%-6d", progress.stage(), progress.step(), progress.steps());
    if (progress.step() == 0) {
      began = now;
    } else {
      done++;
      loss += (progress.loss() - loss) / Math.min(done, 50);
      long left = (now - began) / done * (progress.steps() - progress.step()) / 1_000_000_000;
      line += String.format(Locale.ROOT, " %4d:%02d left  loss %.4f", left / 60, left % 60, loss);
    }
    if (progress.discriminatorLoss() != null) {
      line += String.format(Locale.ROOT, "  discriminator %.3f", progress.discriminatorLoss());
    }
    if (progress.validationLoss() != null) {
      line += String.format(Locale.ROOT, "  validation %.4f", progress.validationLoss());
    }
    if (progress.validationLoss() != null || done == 1 || now - lastLine > LONGEST_SILENCE) {
      out.println(line);
      lastLine = now;
    } else if (System.console() != null) {
      out.print(line + "\r");
    }
    out.flush();
  }
}

package io.echocast.cli;

import io.echocast.training.loop.TrainingListener;
import java.io.PrintWriter;
import java.util.Locale;

/** Shows one stage: a line for each validation, and on a terminal a live line between them. */
final class ProgressDisplay implements TrainingListener {
  private final PrintWriter out;
  private final long began = System.nanoTime();
  private int done;
  private double loss;

  ProgressDisplay(PrintWriter out) {
    this.out = out;
  }

  @Override
  @SuppressWarnings("SystemConsoleNull") // Console.isTerminal() is not in Java 17.
  public void progress(Progress progress) {
    done++;
    loss += (progress.loss() - loss) / Math.min(done, 50);
    long left =
        (System.nanoTime() - began) / done * (progress.steps() - progress.step()) / 1_000_000_000;
    String line =
        String.format(
            Locale.ROOT,
            "%-11s %6d/%-6d %4d:%02d left  loss %.4f",
            progress.stage(),
            progress.step(),
            progress.steps(),
            left / 60,
            left % 60,
            loss);
    if (progress.discriminatorLoss() != null) {
      line += String.format(Locale.ROOT, "  discriminator %.3f", progress.discriminatorLoss());
    }
    if (progress.validationLoss() != null) {
      out.printf(Locale.ROOT, "%s  validation %.4f%n", line, progress.validationLoss());
    } else if (System.console() != null) {
      out.print(line + "\r");
    }
    out.flush();
  }
}

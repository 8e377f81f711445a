package io.echocast.jobs;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * A job as the API shows it.
 *
 * @param progress the share of all steps that is done, from 0 to 1
 * @param secondsLeft an estimate from the pace so far; null unless the job is running
 * @param error why it failed
 * @param request what was asked for
 * @param result what it made, in a form that depends on its kind
 */
public record Job(
    String id,
    String kind,
    JobState state,
    double progress,
    @Nullable Long secondsLeft,
    @Nullable String error,
    Instant createdAt,
    @Nullable Instant startedAt,
    @Nullable Instant finishedAt,
    JsonNode request,
    @Nullable JsonNode result,
    List<Stage> stages) {

  /**
   * A part of a job that one worker runs.
   *
   * @param phase the stages of one phase may run at once, when all earlier phases are done
   * @param seconds the time that workers have spent on it
   * @param attempts how often a worker has started it
   * @param worker the process that started it last
   */
  public record Stage(
      String name,
      int phase,
      JobState state,
      long step,
      long steps,
      double seconds,
      int attempts,
      @Nullable String worker) {

    long stepsLeft() {
      return state == JobState.SUCCEEDED ? 0 : Math.max(0, steps - step);
    }
  }

  /** One loss of one stage, by step. */
  public record Curve(String stage, String name, List<Point> points) {}

  /** One value of a curve. */
  public record Point(long step, double loss) {}

  static double progress(List<Stage> stages) {
    long steps = stages.stream().mapToLong(Stage::steps).sum();
    long done = steps - stages.stream().mapToLong(Stage::stepsLeft).sum();
    return Math.floorDiv(1000 * done, Math.max(1, steps)) / 1000.0;
  }

  /**
   * Estimates the time left. A stage's speed is its own so far, or else that of its phase, or else
   * that of the whole job. The number of workers is assumed to stay as it is.
   */
  static @Nullable Long secondsLeft(List<Stage> stages) {
    double overall = pace(stages);
    if (Double.isNaN(overall)) {
      return null;
    }
    long workers = Math.max(1, stages.stream().filter(s -> s.state == JobState.RUNNING).count());
    double seconds = 0;
    for (Stage stage : stages) {
      List<Stage> phase = stages.stream().filter(s -> s.phase == stage.phase).toList();
      double pace = pace(stage.step > 0 ? List.of(stage) : phase);
      long sharing = Math.min(workers, phase.stream().filter(s -> s.stepsLeft() > 0).count());
      seconds += stage.stepsLeft() * (Double.isNaN(pace) ? overall : pace) / Math.max(1, sharing);
    }
    return Math.round(seconds);
  }

  private static double pace(List<Stage> stages) {
    long steps = stages.stream().mapToLong(Stage::step).sum();
    double seconds = stages.stream().filter(s -> s.step > 0).mapToDouble(Stage::seconds).sum();
    return steps == 0 ? Double.NaN : seconds / steps;
  }
}

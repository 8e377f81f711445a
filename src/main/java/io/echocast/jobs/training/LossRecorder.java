package io.echocast.jobs.training;

import io.echocast.jobs.StageContext;
import io.echocast.training.loop.TrainingListener;

/** Passes a stage's progress on to its job, with each loss averaged between a curve's points. */
final class LossRecorder implements TrainingListener {
  private static final int POINTS = 50;

  private final StageContext stage;
  private int count;
  private double generator;
  private double discriminator;

  LossRecorder(StageContext stage) {
    this.stage = stage;
  }

  @Override
  public void progress(Progress progress) {
    Double adversarial = progress.discriminatorLoss();
    Double validation = progress.validationLoss();
    if (progress.step() == 0 && validation != null) {
      stage.loss("validation", 0, validation);
      return;
    }
    count++;
    generator += progress.loss();
    discriminator += adversarial == null ? 0 : adversarial;
    if (validation != null || progress.step() % Math.max(1, progress.steps() / POINTS) == 0) {
      stage.loss("training", progress.step(), generator / count);
      if (adversarial != null) {
        stage.loss("discriminator", progress.step(), discriminator / count);
      }
      if (validation != null) {
        stage.loss("validation", progress.step(), validation);
      }
      count = 0;
      generator = 0;
      discriminator = 0;
    }
    stage.progress(progress.step(), progress.steps());
    stage.stopIfRequested();
  }
}

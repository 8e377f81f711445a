package io.echocast.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.echocast.Blobs;
import io.echocast.forecast.mrconvlstm.MrConvLstmNowcaster;
import io.echocast.grid.input.NowcastInput;
import io.echocast.nets.Model;
import io.echocast.nets.files.ModelFiles;
import io.echocast.nets.files.NwpInputs;
import io.echocast.training.TrainingPlan.Hyperparameters;
import io.echocast.training.loop.DivergenceException;
import io.echocast.training.samples.Archive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrainingRunTest {
  private static final Archive SHOWERS = new MovingShowers(1, 30);
  private static final List<Integer> SMALL = List.of(4, 4, 4);

  @TempDir Path folder;

  private static Hyperparameters steps(
      List<Integer> widths, double rate, int shared, int adversarial, int lead) {
    return new Hyperparameters(widths, 2, 32, rate, shared, adversarial, lead, 2, 2, null, null);
  }

  private TrainingRun run(
      String name, String recipe, NwpInputs inputs, Hyperparameters set, ModelFiles base) {
    return new TrainingRun(
        folder.resolve(name),
        new TrainingPlan(name, recipe, inputs, 5, set, "made up", false),
        base,
        SHOWERS,
        SHOWERS);
  }

  private ModelFiles finish(TrainingRun run) throws IOException {
    run.phases().forEach(phase -> phase.forEach(stage -> run.run(stage, 1, progress -> {})));
    Path model = Files.createTempDirectory(folder, "model");
    run.assemble(model);
    return ModelFiles.read(model);
  }

  private static float[] forecast(ModelFiles files, int lead) {
    NowcastInput radar = Blobs.input(frame -> SHOWERS.radar(SHOWERS.events().get(0), frame));
    try (Model model = new Model(files)) {
      NowcastInput input =
          new NowcastInput(
              radar.radar(), SHOWERS.background(SHOWERS.events().get(0), 0, 10), List.of());
      return new MrConvLstmNowcaster(model).forecast(input).leads().get(lead - 1).values().values();
    }
  }

  @Test
  void aResumedStageEndsExactlyAsAnUnbrokenOne() throws IOException {
    Hyperparameters set = steps(SMALL, 0.02, 0, 6, 0);
    run("whole", "default", NwpInputs.NONE, set, null).run("adversarial", 1, progress -> {});
    assertThatThrownBy(
            () ->
                run("broken", "default", NwpInputs.NONE, set, null)
                    .run(
                        "adversarial",
                        1,
                        progress -> {
                          if (progress.step() == 3) {
                            throw new CancellationException();
                          }
                        }))
        .isInstanceOf(CancellationException.class);
    List<Integer> resumed = new ArrayList<>();
    run("broken", "default", NwpInputs.NONE, set, null)
        .run("adversarial", 1, progress -> resumed.add(progress.step()));

    assertThat(resumed).startsWith(3, 4);
    assertThat(folder.resolve("broken/adversarial.safetensors"))
        .hasSameBinaryContentAs(folder.resolve("whole/adversarial.safetensors"));
  }

  @Test
  void theDefaultRecipeGivesOneEncoderAndTwentyGeneratorsOfTheirOwn() throws IOException {
    TrainingRun run = run("m", "default", NwpInputs.NONE, steps(SMALL, 0.03, 4, 2, 2), null);
    assertThat(run.phases()).extracting(List::size).containsExactly(1, 1, 20);
    ModelFiles model = finish(run);
    assertThat(model.weights().part("encoder").isEmpty()).isFalse();
    assertThat(model.weights().part("generator3").tensors().get("controls.kernel").values())
        .isNotEqualTo(
            model.weights().part("generator20").tensors().get("controls.kernel").values());
  }

  @Test
  void thePaperRecipeGivesTwentySeparateModels() throws IOException {
    ModelFiles model =
        finish(run("m", "paper", new NwpInputs(0, 1), steps(SMALL, 1e-4, 9, 9, 1), null));
    assertThat(model.info().architecture().aligned()).isFalse();
    assertThat(model.weights().part("encoder1").tensors().get("level0.down.kernel").values())
        .isNotEqualTo(
            model.weights().part("encoder20").tensors().get("level0.down.kernel").values());
    // Nothing is moved, and one step changes little: the strongest echo is still in its place.
    float[] latest = SHOWERS.radar(SHOWERS.events().get(0), 9).values();
    float[] last = forecast(model, 20);
    for (int i = 0; i < latest.length; i++) {
      if (latest[i] > 40) {
        assertThat(last[i]).isGreaterThan(30);
      }
    }
  }

  @Test
  void tuningOnNwpStartsFromTheVerySameForecast() throws IOException {
    ModelFiles base = ModelFiles.bundled("mr-dcgan-radar");
    ModelFiles tuned =
        finish(run("m", "default", new NwpInputs(0, 1), steps(null, 1e-12, 0, 1, 0), base));
    assertThat(tuned.info().tunedFrom()).isEqualTo("mr-dcgan-radar");
    assertThat(forecast(tuned, 7)).containsExactly(forecast(base, 7), within(0.01f));
  }

  @Test
  void aStageThatGainsNothingStopsEarly() {
    List<Integer> done = new ArrayList<>();
    run("m", "paper", NwpInputs.NONE, steps(SMALL, 1e-30, 0, 0, 1000), null)
        .run("lead-01", 1, progress -> done.add(progress.step()));
    assertThat(done).containsExactly(1, 2, 3, 4, 5, 6);
  }

  @Test
  void aRunThatDivergesSaysSo() {
    assertThatThrownBy(
            () -> finish(run("m", "default", NwpInputs.NONE, steps(SMALL, 1e12, 20, 0, 0), null)))
        .isInstanceOf(DivergenceException.class)
        .hasMessageContaining("Lower the learning rate");
  }

  @Test
  void aPlanThatTheDataCannotServeIsRefusedAtOnce() {
    Hyperparameters set = Hyperparameters.DEFAULTS;
    assertThatThrownBy(() -> run("m", "default", new NwpInputs(1, 0), set, null))
        .hasMessageContaining("1 level(s) of wind");
    assertThatThrownBy(
            () ->
                new TrainingRun(
                    folder,
                    new TrainingPlan("m", "default", NwpInputs.NONE, 1, set, "", false),
                    null,
                    new MovingShowers(1, 12),
                    SHOWERS))
        .hasMessageContaining("long enough");
    assertThatThrownBy(
            () -> run("m", "paper", NwpInputs.NONE, set, ModelFiles.bundled("mr-dcgan-radar")))
        .hasMessageContaining("Tune it with the same");
  }
}

package io.echocast.forecast;

import static io.echocast.grid.RadarSequence.LEADS;

import io.echocast.grid.Background;
import io.echocast.grid.Field;
import io.echocast.grid.Lead;
import io.echocast.grid.NwpVariable;
import io.echocast.grid.Observations;
import io.echocast.motion.Trajectories;
import io.echocast.nets.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** MR-DCGAN (Wang et al., 2025): a fusion encoder and twenty generators, run tile by tile. */
public final class MrDcganNowcaster extends NetworkNowcaster {
  /** The memory for a tile. A larger one wastes less on its margin; each core needs its share. */
  private static final double TILE_BYTES = 1.5e9;

  private static final int SMALLEST_TILE = 512;
  private static final int LARGEST_TILE = 2048;

  /** The caller keeps the model open for as long as this is used. */
  public MrDcganNowcaster(Model model) {
    this(model, largestTile(model));
  }

  MrDcganNowcaster(Model model, int largestTile) {
    super(model, largestTile);
  }

  @Override
  public Forecast forecast(Observations input, Watch watch, IntPredicate wanted) {
    Scene scene =
        watch.time(
            Step.MOTION, () -> new Scene(input, info.inputs(), info.architecture().aligned()));
    Field latest = input.radar().latest().dbz();
    Areas areas = watch.time(Step.CALIBRATION, () -> new Areas(latest));
    // Only NWP fields can tell of a storm that the radar shows no sign of.
    boolean births = !scene.weather.isBlank();
    List<Canvas> canvases =
        watch.time(
            Step.CALIBRATION,
            () ->
                IntStream.rangeClosed(1, LEADS)
                    .filter(wanted)
                    .parallel()
                    .mapToObj(
                        lead -> new Canvas(lead, scene, latest, areas, info.architecture(), births))
                    .toList());
    Tiling tiling =
        watch.time(Step.ADVECTION, () -> Tiling.of(Needs.of(scene, latest, births), largestTile));
    for (Tile tile : canvases.isEmpty() ? List.<Tile>of() : tiling.wet()) {
      watch.together(threads -> new TileTask(scene, tile, latest, canvases, threads).run(model));
    }
    for (Tile tile : tiling.dry()) {
      watch.run(
          Step.ADVECTION,
          () -> {
            Trajectories still = Trajectories.start(tile.padded().patch(), scene.motion());
            canvases.parallelStream().forEach(canvas -> canvas.paintDry(tile, still));
          });
    }
    List<Lead> leads =
        watch.time(
            Step.CALIBRATION,
            () ->
                canvases.parallelStream()
                    .map(canvas -> canvas.finish(input.radar().step()))
                    .toList());
    return new Forecast(
        leads,
        scene.motion(),
        NwpReport.of(input.background(), variable -> use(input.background(), variable)),
        warnings(input));
  }

  private static int largestTile(Model model) {
    int side = (int) Math.sqrt(TILE_BYTES / model.offHeapPerCell()) - 2 * Tile.MARGIN;
    return Math.max(SMALLEST_TILE, Math.min(LARGEST_TILE, side - side % Calibration.SQUARE));
  }

  private String use(Background background, NwpVariable variable) {
    boolean steers = variable != NwpVariable.RH && info.architecture().aligned();
    if (SceneWeather.levelsUsed(background, info.inputs(), variable) > 0) {
      return "used: in the radar cells"
          + (steers ? ", and as the motion where the radar has nothing to track" : "");
    }
    String untrained = "the model " + info.name() + " was trained without it";
    return steers
        ? NwpReport.asPrior(background, variable, untrained)
        : "not used: "
            + (info.inputs().levels(variable) == 0 ? untrained : "wind needs both u and v");
  }

  private List<String> warnings(Observations input) {
    List<String> warnings = new ArrayList<>(new ModelWarnings(info).about(input.radar()));
    for (NwpVariable variable : List.of(NwpVariable.U, NwpVariable.RH)) {
      int used = SceneWeather.levelsUsed(input.background(), info.inputs(), variable);
      if (used < info.inputs().levels(variable)) {
        warnings.add(
            String.format(
                Locale.ROOT,
                "The model %s was trained with %d level(s) of %s, and the input has %d: expect less skill.",
                info.name(),
                info.inputs().levels(variable),
                variable == NwpVariable.RH ? "humidity" : "wind",
                used));
      }
    }
    return warnings;
  }
}

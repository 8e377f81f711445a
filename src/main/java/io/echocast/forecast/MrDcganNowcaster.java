package io.echocast.forecast;

import static io.echocast.grid.RadarSequence.LEADS;

import io.echocast.grid.Background;
import io.echocast.grid.Field;
import io.echocast.grid.Lead;
import io.echocast.grid.NwpVariable;
import io.echocast.grid.Observations;
import io.echocast.grid.RadarSequence;
import io.echocast.motion.Patch;
import io.echocast.nets.Model;
import io.echocast.nets.ModelInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** MR-DCGAN (Wang et al., 2025): a fusion encoder and twenty generators, run tile by tile. */
public final class MrDcganNowcaster implements Nowcaster {
  /** A larger tile wastes less on its margin, and needs more memory. */
  private static final int TILE = 1280;

  private final Model model;
  private final ModelInfo info;
  private final int largestTile;

  /** The caller keeps the model open for as long as this is used. */
  public MrDcganNowcaster(Model model) {
    this(model, TILE);
  }

  MrDcganNowcaster(Model model, int largestTile) {
    this.model = model;
    this.info = model.info();
    this.largestTile = largestTile;
  }

  @Override
  public String method() {
    return info.method();
  }

  @Override
  public Optional<String> model() {
    return Optional.of(info.name());
  }

  @Override
  public int framesNeeded() {
    return RadarSequence.INPUTS;
  }

  @Override
  public Forecast forecast(Observations input) {
    Scene scene = new Scene(input, info.inputs(), info.architecture().aligned());
    Field latest = input.radar().latest().dbz();
    Areas areas = new Areas(latest);
    // Only NWP fields can tell of a storm that the radar shows no sign of.
    List<Canvas> canvases =
        Stream.generate(
                () -> new Canvas(latest, areas, info.architecture(), !scene.weather.isBlank()))
            .limit(LEADS)
            .toList();
    for (Tile tile : Tile.cover(latest.rows(), latest.columns(), largestTile)) {
      Arrival arrival = scene.arrival(tile.padded().patch());
      Patch source = tile.source(scene.course, latest.rows(), latest.columns()).patch();
      AtomicReferenceArray<Arrival.View> views = new AtomicReferenceArray<>(LEADS + 1);
      model.run(
          () -> scene.past(source),
          lead -> {
            views.set(lead, arrival.view(lead, source));
            return views.get(lead).input();
          },
          (lead, picture) -> canvases.get(lead - 1).paint(tile, views.get(lead), picture));
    }
    List<Lead> leads =
        IntStream.rangeClosed(1, LEADS)
            .parallel()
            .mapToObj(
                lead -> canvases.get(lead - 1).finish(input.radar().step().multipliedBy(lead)))
            .toList();
    return new Forecast(
        leads,
        scene.motion(),
        NwpReport.of(input.background(), variable -> use(input.background(), variable)),
        warnings(input));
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

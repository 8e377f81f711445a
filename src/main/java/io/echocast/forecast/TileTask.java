package io.echocast.forecast;

import io.echocast.grid.Field;
import io.echocast.motion.Patch;
import io.echocast.nets.Encoder;
import io.echocast.nets.Generator;
import io.echocast.nets.Model;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** Hands the networks one tile of a scene, and paints what they make of it. */
final class TileTask implements Model.Task {
  private final Tile tile;
  private final List<Canvas> canvases;
  private final Watch watch;
  private final Patch source;
  private final Arrival arrival;
  private final IntFunction<Encoder.Moment> past;
  private final Map<Integer, Arrival.View> views = new ConcurrentHashMap<>();

  /** The canvases are those of the wanted leads. */
  TileTask(Scene scene, Tile tile, Field latest, List<Canvas> canvases, Watch watch) {
    this.tile = tile;
    this.canvases = canvases;
    this.watch = watch;
    source = tile.source(scene.course, latest.rows(), latest.columns()).patch();
    arrival = watch.time(Step.ADVECTION, () -> scene.arrival(tile.padded().patch()));
    past = watch.time(Step.ADVECTION, () -> scene.moments(source));
  }

  void run(Model model) {
    model.run(canvases.stream().map(Canvas::lead).toList(), this);
  }

  @Override
  public Model.Extent extent() {
    return new Model.Extent(
        tile.padded().rows(), tile.padded().columns(), source.rows(), source.columns());
  }

  @Override
  public Encoder.Moment past(int frame) {
    return watch.time(Step.ADVECTION, () -> past.apply(frame));
  }

  @Override
  public Generator.Input future(int lead) {
    Arrival.View view = watch.time(Step.ADVECTION, () -> arrival.view(lead, source));
    views.put(lead, view);
    return view.input();
  }

  @Override
  public void take(int lead, Model.Picture picture) {
    Arrival.View view = Objects.requireNonNull(views.remove(lead));
    Canvas canvas = canvases.stream().filter(each -> each.lead() == lead).findAny().orElseThrow();
    watch.run(Step.ADVECTION, () -> canvas.paint(tile, view, picture));
    watch.run(Step.CALIBRATION, () -> canvas.expect(tile, view, picture));
  }

  @Override
  public <T> T timed(Model.Part part, Supplier<T> work) {
    return watch.time(part == Model.Part.ENCODER ? Step.ENCODER : Step.GENERATORS, work);
  }
}

package io.echocast.training;

import io.echocast.Blobs;
import io.echocast.grid.Field;
import io.echocast.grid.Grid;
import io.echocast.grid.Projection;
import io.echocast.grid.input.NwpBackground;
import io.echocast.grid.input.NwpField;
import io.echocast.grid.input.NwpVariable;
import io.echocast.training.samples.Archive;
import java.time.Instant;
import java.util.Collections;
import java.util.List;

/** One small event of showers that drift and fade, with humidity but no wind. */
public record MovingShowers(long seed, int frames) implements Archive {
  static final Grid GRID = new Grid(Projection.LAT_LON, 10, 0.5, 0.01, 0.01, 48, 48);

  @Override
  public List<Event> events() {
    return List.of(new Event("showers", GRID, Instant.EPOCH, Blobs.STEP, frames));
  }

  @Override
  public Field radar(Event event, int frame) {
    Blobs.Pattern showers = Blobs.showers(seed);
    return Blobs.field(
        48,
        48,
        (r, c) -> Math.max(0, showers.at(r - 0.25 * frame, c - 0.5 * frame) + 10 - 0.5 * frame));
  }

  @Override
  public NwpBackground background(Event event, int first, int count) {
    NwpField rh =
        new NwpField(NwpVariable.RH, 0, Instant.EPOCH, GRID, Blobs.field(48, 48, (r, c) -> 50 + r));
    return new NwpBackground(
        List.of(new NwpBackground.Layer(NwpVariable.RH, 0, Collections.nCopies(count, rh))),
        List.of());
  }
}

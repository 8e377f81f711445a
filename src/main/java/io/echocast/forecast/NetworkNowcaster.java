package io.echocast.forecast;

import io.echocast.grid.input.RadarSequence;
import io.echocast.nets.Model;
import io.echocast.nets.files.ModelInfo;
import java.util.Optional;

/** A method that runs a model tile by tile. The caller keeps the model open while it is used. */
public abstract class NetworkNowcaster implements Nowcaster {
  protected final Model model;
  protected final ModelInfo info;
  protected final int largestTile;

  protected NetworkNowcaster(Model model, int largestTile) {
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
  public boolean simulated() {
    return info.simulated();
  }

  @Override
  public int framesNeeded() {
    return RadarSequence.INPUTS;
  }

  @Override
  public MemoryEstimate memory(int rows, int columns) {
    long cells = Tile.mostCells(rows, columns, largestTile);
    return new MemoryEstimate(
        Nowcaster.super.memory(rows, columns).heap() + cells * model.heapPerCell(),
        cells * model.offHeapPerCell());
  }
}

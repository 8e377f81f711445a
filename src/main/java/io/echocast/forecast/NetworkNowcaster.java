package io.echocast.forecast;

import io.echocast.grid.RadarSequence;
import io.echocast.nets.Model;
import io.echocast.nets.ModelInfo;
import java.util.Optional;

/** A method that runs a model tile by tile. The caller keeps the model open while it is used. */
abstract class NetworkNowcaster implements Nowcaster {
  final Model model;
  final ModelInfo info;
  final int largestTile;

  NetworkNowcaster(Model model, int largestTile) {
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
  public Memory memory(int rows, int columns) {
    long cells = Tile.mostCells(rows, columns, largestTile);
    return new Memory(
        Nowcaster.super.memory(rows, columns).heap() + cells * model.heapPerCell(),
        cells * model.offHeapPerCell());
  }
}

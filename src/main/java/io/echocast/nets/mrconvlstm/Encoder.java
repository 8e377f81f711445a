package io.echocast.nets.mrconvlstm;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrays;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import io.echocast.nets.files.Architecture;
import io.echocast.nets.torch.BatchNorm;
import io.echocast.nets.torch.ConvBlock;
import io.echocast.nets.torch.ConvLstm;
import io.echocast.nets.torch.Ops;
import io.echocast.nets.torch.SqueezeExcitation;
import io.echocast.nets.torch.Torch;
import io.echocast.nets.torch.Weights;
import java.util.ArrayList;
import java.util.List;

/**
 * The fusion encoder: the paper's {@link RadarCells}, then three levels of down-sampling and
 * ConvLSTM with batch norm and squeeze-and-excitation, at 1/4, 1/8 and 1/16 of the radar's
 * resolution.
 */
public final class Encoder {
  /**
   * The number of radar channels of a frame: the echo advected to the latest frame's time, a mask
   * of where that is known, the echo's change since then along the motion, and its change at a
   * fixed position.
   */
  public static final int CHANNELS = 4;

  /** A patch's sides are multiples of this. */
  public static final int STRIDE = 16;

  /**
   * The encoder's input for one frame. Echo is in units of 70 dBZ, and no data is 0.
   *
   * @param radar {@link #CHANNELS} planes at half resolution
   * @param nwp the input planes of {@link RadarCells}, at a quarter of the resolution; empty
   *     without NWP fields
   */
  public record FrameInput(List<float[]> radar, List<float[]> nwp) {}

  /** What the encoder sees of one patch, the oldest frame first. */
  public record Input(int rows, int columns, List<FrameInput> frames) {}

  /** The last state of each level, finest first. */
  public static final class States {
    final List<ConvLstm.State> levels;

    private States(List<ConvLstm.State> levels) {
      this.levels = levels;
    }
  }

  record Level(ConvBlock down, ConvLstm lstm, BatchNorm norm, SqueezeExcitation attention) {}

  private final RadarCells cells;
  final List<Level> levels = new ArrayList<>();

  /** Declares the encoder's weights. */
  public Encoder(Weights weights, Architecture architecture) {
    cells = new RadarCells(weights, "cells", architecture.widths().get(0));
    int in = CHANNELS;
    for (int width : architecture.widths()) {
      String name = "level" + levels.size();
      levels.add(
          new Level(
              ConvBlock.halving(weights, name + ".down", in, width),
              ConvLstm.of(weights, name + ".lstm", width),
              new BatchNorm(weights, name + ".norm", width),
              SqueezeExcitation.of(weights, name + ".se", width, 4 >> levels.size())));
      in = width;
    }
  }

  /** Reads a batch of patches of one size. */
  public States encode(NDManager scope, List<Input> batch) {
    Input first = batch.get(0);
    int frames = first.frames.size();
    long images = (long) frames * batch.size();
    List<float[]> radar = new ArrayList<>();
    List<float[]> nwp = new ArrayList<>();
    for (int frame = 0; frame < frames; frame++) {
      for (Input input : batch) {
        radar.addAll(input.frames.get(frame).radar);
        nwp.addAll(input.frames.get(frame).nwp);
      }
    }
    NDArray x = Torch.array(scope, radar, images, CHANNELS, first.rows / 2, first.columns / 2);
    List<ConvLstm.State> states = new ArrayList<>();
    for (Level level : levels) {
      NDArray down = level.down.apply(x);
      if (states.isEmpty() && !nwp.isEmpty()) {
        NDArray planes =
            Torch.array(scope, nwp, images, RadarCells.PLANES, first.rows / 4, first.columns / 4);
        down = down.add(weather(x, planes));
      }
      NDList steps = Ops.call(scope, "chunks", down, Ops.constant(frames));
      ConvLstm.State state = new ConvLstm.State(steps.head().zerosLike(), steps.head().zerosLike());
      NDList hidden = new NDList();
      for (NDArray step : steps) {
        state = level.lstm.step(step, state);
        hidden.add(state.hidden());
      }
      x = level.norm.apply(NDArrays.concat(hidden, 0));
      NDArray last = Ops.call(scope, "chunks", x, Ops.constant(frames)).get(frames - 1);
      states.add(new ConvLstm.State(level.attention.apply(last), state.cell()));
    }
    return new States(states);
  }

  /** The contribution of {@link RadarCells}, and so of the NWP fields, to the finest level. */
  NDArray weather(NDArray radar, NDArray nwp) {
    return cells.apply(Ops.pool(Ops.channels(radar, 0, 1), 2), nwp);
  }
}

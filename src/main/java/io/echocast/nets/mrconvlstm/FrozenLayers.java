package io.echocast.nets.mrconvlstm;

import ai.djl.engine.EngineException;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.index.NDIndex;
import io.echocast.nets.torch.BatchNorm;
import io.echocast.nets.torch.Conv;
import io.echocast.nets.torch.ConvBlock;
import io.echocast.nets.torch.ConvLstm;
import io.echocast.nets.torch.Deconv;
import io.echocast.nets.torch.Hardware;
import io.echocast.nets.torch.Ops;
import io.echocast.nets.torch.Script;
import io.echocast.nets.torch.SqueezeExcitation;
import io.echocast.nets.torch.Torch;

/**
 * Turns trained blocks into inference-only layers, and keeps their weights on the device. They give
 * the same results with fewer passes over memory: batch norm is folded into the convolution before
 * it, and the activation is fused with the convolution.
 */
public final class FrozenLayers implements AutoCloseable {
  static final Script SCRIPT = new Script("frozen");

  private static final Script ON_CPU = oneDnnIfThere();
  private static final int LEAKY = 0;
  private static final int SIGMOID = 1;

  private final Hardware hardware;
  private final NDManager home;
  private final Script layers;

  /** A convolution with its activation. */
  record Layer(Script script, NDArray kernel, NDArray bias, int stride, int activation) {
    NDArray apply(NDManager scope, NDArray x) {
      return script
          .call(scope, "layer", x, kernel, bias, Ops.constant(stride), Ops.constant(activation))
          .head();
    }

    /** An image in this layer's precision and layout. */
    NDArray accept(NDManager scope, NDArray x) {
      return call(scope, "like", x, kernel);
    }
  }

  /** A ConvLSTM and the batch norm after it. */
  record Cell(Layer gates, NDArray factor, NDArray offset) {
    /**
     * Takes the input concatenated with the last hidden state, returns the next hidden state, and
     * updates the cell state in place.
     */
    NDArray step(NDManager scope, NDArray both, NDArray cell) {
      try (NDArray squashed = gates.apply(scope, both)) {
        return call(scope, "step_", squashed, cell);
      }
    }

    NDArray normed(NDManager scope, NDArray hidden) {
      return call(scope, "normed", hidden, factor, offset);
    }
  }

  /** Squeeze-and-excitation. */
  record Attention(NDArray w1, NDArray b1, NDArray w2, NDArray b2, int block) {
    /** What each value of an image is to be multiplied by. */
    NDArray gates(NDManager scope, NDArray x) {
      return call(scope, "attention", x, w1, b1, w2, b2, Ops.constant(block));
    }
  }

  /** One resolution of the encoder or of a generator. */
  record Level(Layer entry, Cell cell, Attention attention) {}

  public FrozenLayers(Hardware hardware) {
    this.hardware = hardware;
    home = hardware.scope();
    layers = canFuse() ? ON_CPU : SCRIPT;
  }

  /** Calls a method of {@code frozen.torchscript} that has one result. */
  static NDArray call(NDManager scope, String method, NDArray... arguments) {
    return SCRIPT.call(scope, method, arguments).head();
  }

  /** A view of {@code count} planes in a flat array, starting at {@code offset}. */
  static NDArray planes(NDArray flat, long offset, int count, int rows, int columns) {
    return flat.get(new NDIndex().addSliceDim(offset, offset + (long) count * rows * columns))
        .reshape(1, count, rows, columns);
  }

  Level level(ConvBlock entry, ConvLstm lstm, BatchNorm norm, SqueezeExcitation attention) {
    return new Level(layer(entry), cell(lstm, norm), attention(attention));
  }

  private Layer layer(ConvBlock block) {
    try (NDManager scope = hardware.scope()) {
      NDList norm = SCRIPT.call(scope, "affine", block.norm().parameters());
      Conv conv = block.conv();
      NDList folded =
          SCRIPT.call(scope, "fold", conv.kernel(), conv.bias(), norm.get(0), norm.get(1));
      return layer(folded.get(0), folded.get(1), conv.stride(), LEAKY);
    }
  }

  /** A convolution that a leaky ReLU follows. */
  Layer layer(Conv conv) {
    return layer(conv.kernel(), conv.bias(), conv.stride(), LEAKY);
  }

  /** A transposed convolution that a leaky ReLU follows. Its result still has to be laid out. */
  Layer layer(Deconv deconv) {
    try (NDManager scope = hardware.scope()) {
      NDList parts = SCRIPT.call(scope, "subpixel", deconv.kernel(), deconv.bias());
      return layer(parts.get(0), parts.get(1), 1, LEAKY);
    }
  }

  private Cell cell(ConvLstm lstm, BatchNorm norm) {
    try (NDManager scope = hardware.scope()) {
      NDList affine = SCRIPT.call(scope, "affine", norm.parameters());
      return new Cell(
          layer(lstm.gates().kernel(), lstm.gates().bias(), 1, SIGMOID),
          keep(affine.get(0)),
          keep(affine.get(1)));
    }
  }

  private Attention attention(SqueezeExcitation block) {
    return new Attention(
        keep(block.squeeze().kernel()),
        keep(block.squeeze().bias()),
        keep(block.excite().kernel()),
        keep(block.excite().bias()),
        block.block());
  }

  /** A copy in the device's precision, which lasts until this is closed. */
  NDArray keep(NDArray weights) {
    return call(home, "keep", weights, Ops.constant(hardware.precision().code));
  }

  NDManager scope() {
    return hardware.scope();
  }

  @Override
  public void close() {
    home.close();
  }

  private Layer layer(NDArray kernel, NDArray bias, int stride, int activation) {
    return new Layer(layers, keep(kernel), keep(bias), stride, activation);
  }

  /** Whether oneDNN has this precision on this processor. For bfloat16 it needs AVX-512. */
  private boolean canFuse() {
    if (hardware.device().isGpu() || hardware.precision() == Hardware.Precision.FLOAT16) {
      return false;
    }
    try (NDManager scope = hardware.scope()) {
      NDArray one = keep(Torch.array(scope, new float[] {1}, 1, 1, 1, 1));
      new Layer(ON_CPU, one, one.reshape(1), 1, LEAKY).apply(scope, one);
      return true;
    } catch (EngineException lacking) {
      return false;
    }
  }

  private static Script oneDnnIfThere() {
    try {
      return new Script("onednn");
    } catch (EngineException lacking) {
      return SCRIPT;
    }
  }
}

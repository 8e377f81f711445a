package io.echocast.nets.torch;

import ai.djl.ndarray.NDArray;

/** A convolution, batch norm and a leaky ReLU. */
public record ConvBlock(Conv conv, BatchNorm norm) {
  public static ConvBlock same(Weights weights, String name, int in, int out) {
    return new ConvBlock(
        Conv.same(weights, name, in, out), new BatchNorm(weights, name + ".norm", out));
  }

  public static ConvBlock halving(Weights weights, String name, int in, int out) {
    return new ConvBlock(
        Conv.halving(weights, name, in, out), new BatchNorm(weights, name + ".norm", out));
  }

  public NDArray apply(NDArray x) {
    return Ops.leaky(norm.apply(conv.apply(x)));
  }
}

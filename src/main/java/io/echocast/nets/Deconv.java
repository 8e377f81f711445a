package io.echocast.nets;

import ai.djl.ndarray.NDArray;

/**
 * A 4 x 4 transposed convolution that doubles the size. It starts as bilinear interpolation of
 * mixed channels, since a random start leaves a checkerboard.
 */
record Deconv(NDArray kernel, NDArray bias) {
  private static final float[] BILINEAR = {0.25f, 0.75f, 0.75f, 0.25f};

  static Deconv doubling(Weights weights, String name, int in, int out) {
    NDArray kernel =
        weights.learn(
            name + ".kernel",
            (values, random) -> {
              for (int pair = 0; pair < in * out; pair++) {
                float mix = (float) (random.nextGaussian() / Math.sqrt(in));
                for (int tap = 0; tap < 16; tap++) {
                  values[16 * pair + tap] = mix * BILINEAR[tap / 4] * BILINEAR[tap % 4];
                }
              }
            },
            in,
            out,
            4,
            4);
    return new Deconv(kernel, weights.learn(name + ".bias", (values, random) -> {}, out));
  }

  NDArray apply(NDArray x) {
    return Ops.apply("deconv", x, kernel, bias);
  }
}

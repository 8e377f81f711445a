package io.echocast.nets.torch;

import ai.djl.ndarray.NDArray;

/**
 * A 3 x 3 transposed convolution that doubles the size, followed by a 2 x 2 mean that removes the
 * checkerboard artefacts of a learned kernel. Its initial weights interpolate a random mix of the
 * input channels.
 */
public record Deconv(NDArray kernel, NDArray bias) {
  private static final float[] BILINEAR = {0.5f, 1, 0.5f};

  public static Deconv doubling(Weights weights, String name, int in, int out) {
    NDArray kernel =
        weights.learn(
            name + ".kernel",
            (values, random) -> {
              for (int pair = 0; pair < in * out; pair++) {
                float mix = (float) (random.nextGaussian() / Math.sqrt(in));
                for (int tap = 0; tap < 9; tap++) {
                  values[9 * pair + tap] = mix * BILINEAR[tap / 3] * BILINEAR[tap % 3];
                }
              }
            },
            in,
            out,
            3,
            3);
    return new Deconv(kernel, weights.learn(name + ".bias", (values, random) -> {}, out));
  }

  public NDArray apply(NDArray x) {
    return Ops.apply(bias.size() == 1 ? "deconv_to_one" : "deconv", x, kernel, bias);
  }
}

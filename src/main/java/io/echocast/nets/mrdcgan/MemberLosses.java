package io.echocast.nets.mrdcgan;

import ai.djl.ndarray.NDArray;

/**
 * The losses that train {@link MemberLayers}. They compare echo: reflectivity above 10 dBZ, in tens
 * of dB, as [N, 1, rows, columns]. Radars cut fainter echo off at different levels. Cells with no
 * observation are 0 in every image.
 */
public final class MemberLosses {
  private MemberLosses() {}

  /** The echo of an observation in dBZ, with NaN for no data. */
  public static NDArray observedEcho(NDArray observed) {
    return MemberLayers.OPS.apply("observed_echo", observed);
  }

  /** The echo of a member's score, on the cells that have an observation. */
  public static NDArray memberEcho(NDArray score, MemberLayers.Context context, NDArray observed) {
    return MemberLayers.OPS.apply("member_echo", score, context.planes(), observed, MrDcgan.LEVELS);
  }

  /**
   * The fair continuous ranked probability score of two members, on cells, on means over 4, 16 and
   * 48 cells, and on the mean rain rate over 16. It is lowest for the right spread at every scale.
   */
  public static NDArray crps(NDArray first, NDArray second, NDArray observed) {
    return MemberLayers.OPS.apply("crps", first, second, observed);
  }

  /**
   * The squared logarithm of the energy over the observed one, by octave and for equal wet areas.
   */
  public static NDArray spectrum(NDArray member, NDArray observed) {
    return MemberLayers.OPS.apply("spectrum_error", member, observed);
  }

  /**
   * How far two members' areas at 40 to 55 dBZ are from those that the distribution expects. Such
   * echo is too rare for the other losses to keep it in bounds. The members are given as scores.
   */
  public static NDArray heavyArea(NDArray first, NDArray second, MemberLayers.Context context) {
    return MemberLayers.OPS.apply(
        "heavy_area_error", first, second, context.score(), context.planes(), context.spread());
  }

  /** The discriminator's hinge loss, from its verdicts on observations and on members. */
  public static NDArray discriminator(NDArray onObserved, NDArray onMembers) {
    return MemberLayers.OPS.apply("hinge", onObserved, onMembers);
  }

  /** The generator's side of that loss. */
  public static NDArray adversarial(NDArray onMembers) {
    return onMembers.mean().neg();
  }
}

package io.echocast.jobs.verification;

import static java.util.Objects.requireNonNullElse;

import io.echocast.datasets.SplitPart;
import io.echocast.grid.InputException;
import io.echocast.grid.ZrRelation;
import io.echocast.grid.input.RadarSequence;
import io.echocast.verification.Protocol;
import io.echocast.verification.Threshold;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A request with its defaults filled in and its models fixed, as the job stores it. */
record VerificationPlan(
    String dataset,
    SplitPart part,
    List<Candidate> candidates,
    Protocol protocol,
    int stride,
    int pictures) {

  static final Candidate EXTRAPOLATION = new Candidate("extrapolation", null);
  static final Candidate PERSISTENCE = new Candidate("persistence", null);

  private static final int MAX_CANDIDATES = 12;
  private static final int MAX_THRESHOLDS = 12;
  private static final int MAX_SCALES = 6;
  private static final int MAX_PICTURES = 20;

  /** A method, with the model that it runs if it has one. */
  record Candidate(String method, @Nullable String model) {
    String label() {
      return requireNonNullElse(model, method);
    }
  }

  static VerificationPlan of(
      VerificationRequest request, String dataset, SplitPart part, List<Candidate> candidates) {
    int stride = requireNonNullElse(request.stride(), RadarSequence.INPUTS);
    int pictures = requireNonNullElse(request.pictures(), 4);
    require(stride >= 1 && stride <= 10_000, "'stride' must be from 1 to 10000 frames.");
    require(
        pictures >= 0 && pictures <= MAX_PICTURES,
        "'pictures' must be from 0 to " + MAX_PICTURES + ".");
    require(
        candidates.size() <= MAX_CANDIDATES,
        "One verification takes " + MAX_CANDIDATES + " methods and models, with the baselines.");
    return new VerificationPlan(dataset, part, candidates, protocol(request), stride, pictures);
  }

  private static Protocol protocol(VerificationRequest request) {
    ZrRelation zr = ZrRelation.DEFAULT.with(request.zr(), null);
    List<Threshold> thresholds =
        given("thresholds", request.thresholds(), Threshold.DEFAULTS).stream()
            .map(text -> Threshold.parse(text, zr))
            .distinct()
            .toList();
    List<Double> scales = given("fssScalesKm", request.fssScalesKm(), List.of(5.0, 20.0));
    double minCoverage = requireNonNullElse(request.minCoverage(), Protocol.DEFAULT_MIN_COVERAGE);
    require(
        !thresholds.isEmpty() && thresholds.size() <= MAX_THRESHOLDS,
        "Give 1 to " + MAX_THRESHOLDS + " 'thresholds'.");
    require(
        scales.size() <= MAX_SCALES && scales.stream().allMatch(km -> km > 0 && km <= 1000),
        "Give up to " + MAX_SCALES + " 'fssScalesKm', each above 0 and up to 1000.");
    require(minCoverage >= 0 && minCoverage < 1, "'minCoverage' must be 0 or more and below 1.");
    require(request.seed() == null || request.members() != null, "'seed' needs 'members'.");
    long seed = requireNonNullElse(request.seed(), Protocol.Members.DEFAULT_SEED);
    String cra = request.craThreshold();
    return new Protocol(
        thresholds,
        scales,
        requireNonNullElse(request.ssim(), true),
        minCoverage,
        cra == null ? null : Threshold.parse(cra, zr),
        request.members() == null ? null : new Protocol.Members(request.members(), seed));
  }

  /** A list of the request without repeats, or its default. */
  static <T> List<T> given(String name, @Nullable List<T> values, List<T> otherwise) {
    List<T> list = requireNonNullElse(values, otherwise);
    require(list.stream().allMatch(Objects::nonNull), "'" + name + "' holds a null. Take it out.");
    return list.stream().distinct().toList();
  }

  private static void require(boolean condition, String refusal) {
    if (!condition) {
      throw new InputException(refusal);
    }
  }
}

package io.echocast.verification;

import io.echocast.grid.Field;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;

/**
 * The sums behind every score, over any number of forecasts.
 *
 * @param counts by threshold
 * @param fss by threshold, then by scale
 * @param roughness squared cell-to-cell differences, forecast over observed
 */
record ScoreSums(
    List<Contingency> counts,
    List<Ratio> fss,
    Ratio ssim,
    Ratio absoluteError,
    Ratio squaredError,
    Ratio roughness,
    StructureSums structure,
    CraError cra) {

  /** Texture in echo weaker than this is mostly the radar's noise. */
  private static final float DETAIL_FLOOR_DBZ = 15;

  static ScoreSums empty(Protocol protocol) {
    int thresholds = protocol.thresholds().size();
    return new ScoreSums(
        Collections.nCopies(thresholds, Contingency.NONE),
        Collections.nCopies(thresholds * protocol.fssScalesKm().size(), Ratio.NONE),
        Ratio.NONE,
        Ratio.NONE,
        Ratio.NONE,
        Ratio.NONE,
        StructureSums.NONE,
        CraError.NONE);
  }

  /** Scores the cells that have an observation. A missing forecast counts as no echo. */
  static ScoreSums of(Protocol protocol, double cellKm, Field predicted, ObservedLead lead) {
    Field observed = lead.dbz();
    float[] values = predicted.values().clone();
    double absolute = 0;
    double squared = 0;
    int cells = 0;
    for (int i = 0; i < values.length; i++) {
      values[i] = Float.isNaN(values[i]) ? 0 : values[i];
      double error = values[i] - observed.values()[i];
      if (!Double.isNaN(error)) {
        absolute += Math.abs(error);
        squared += error * error;
        cells++;
      }
    }
    Field forecast = new Field(observed.rows(), observed.columns(), values);
    List<Contingency> counts = new ArrayList<>();
    List<Ratio> fss = new ArrayList<>();
    for (Threshold threshold : protocol.thresholds()) {
      counts.add(Contingency.of(forecast, observed, threshold.dbz()));
      if (!protocol.fssScalesKm().isEmpty()) {
        FractionsSkillScore fractions =
            new FractionsSkillScore(forecast, observed, threshold.dbz());
        // The odd number of cells that is nearest to the scale.
        protocol.fssScalesKm().forEach(km -> fss.add(fractions.skill((int) (km / cellKm / 2))));
      }
    }
    Threshold cra = protocol.craThreshold();
    return new ScoreSums(
        counts,
        fss,
        protocol.ssim() ? Ssim.of(forecast, observed) : Ratio.NONE,
        new Ratio(absolute, cells),
        new Ratio(squared, cells),
        new Ratio(roughness(forecast, observed), roughness(observed, observed)),
        StructureSums.of(forecast, lead),
        cra == null ? CraError.NONE : CraError.of(forecast, observed, cra.dbz(), cellKm));
  }

  ScoreSums plus(ScoreSums other) {
    return new ScoreSums(
        sums(counts, other.counts, Contingency::plus),
        sums(fss, other.fss, Ratio::plus),
        ssim.plus(other.ssim),
        absoluteError.plus(other.absoluteError),
        squaredError.plus(other.squaredError),
        roughness.plus(other.roughness),
        structure.plus(other.structure),
        cra.plus(other.cra));
  }

  static <T> List<T> sums(List<T> a, List<T> b, BinaryOperator<T> plus) {
    return IntStream.range(0, a.size()).mapToObj(i -> plus.apply(a.get(i), b.get(i))).toList();
  }

  private static double roughness(Field field, Field observed) {
    float[] values = field.values();
    float[] truth = observed.values();
    int columns = field.columns();
    double sum = 0;
    for (int row = 0; row < field.rows(); row++) {
      for (int i = row * columns; i < (row + 1) * columns; i++) {
        if (!Float.isNaN(truth[i])) {
          if (i > row * columns && !Float.isNaN(truth[i - 1])) {
            sum += squaredStep(values[i], values[i - 1]);
          }
          if (row > 0 && !Float.isNaN(truth[i - columns])) {
            sum += squaredStep(values[i], values[i - columns]);
          }
        }
      }
    }
    return sum;
  }

  private static float squaredStep(float a, float b) {
    float step = Math.max(a, DETAIL_FLOOR_DBZ) - Math.max(b, DETAIL_FLOOR_DBZ);
    return step * step;
  }
}

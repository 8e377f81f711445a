package io.echocast.products;

import io.echocast.forecast.Nowcast;
import io.echocast.grid.BlockChances;
import io.echocast.grid.Field;
import io.echocast.grid.Lead;
import io.echocast.grid.interpolation.Smoothing;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The predictors of a {@link Probability}: the log-odds of the share of forecast cells around each
 * cell that reach a threshold. The neighbourhoods widen with the lead time, as errors of position
 * do (Germann and Zawadzki, 2004). A network's own {@link BlockChances} are one more predictor.
 */
final class NeighbourhoodPredictors {
  /**
   * A constant, the share of inflow around the cell, five neighbourhoods, and the method's own
   * log-odds.
   */
  static final int PREDICTORS = 8;

  /** Echo this many dB short of the threshold may yet grow to reach it. */
  private static final double NEARLY = 8;

  /** Keeps the log-odds of an empty or a full neighbourhood finite. */
  private static final float FLOOR = 0.003f;

  private final Lead lead;
  private final List<Scale> scales;

  /** A predictor on a coarser grid, which has {@code shrink} times as many cells a side. */
  private record Scale(float shrink, Field values) {
    float at(int row, int column) {
      return values.sampleClamped((row + 0.5f) * shrink - 0.5f, (column + 0.5f) * shrink - 0.5f);
    }
  }

  NeighbourhoodPredictors(Lead lead, double threshold, double cellMetres) {
    this.lead = lead;
    double minutes = Nowcast.minutes(lead.ahead());
    double cellsPerKm = 1000 / cellMetres;
    double near = (0.7 + 0.05 * minutes) * cellsPerKm;
    double middle = (1.5 + 0.15 * minutes) * cellsPerKm;
    double wide = (4 + 0.4 * minutes) * cellsPerKm;
    List<Field> reaching = pyramid(threshold);
    List<Field> nearly = pyramid(Math.max(threshold - NEARLY, threshold / 2));
    scales =
        List.of(
            share(inflow(), middle),
            logOdds(share(reaching, near)),
            logOdds(share(reaching, middle)),
            logOdds(share(reaching, wide)),
            logOdds(share(nearly, middle)),
            logOdds(share(nearly, 2 * wide)),
            own(lead.chances(), threshold));
  }

  /** It is 0 everywhere for a method that has no chances of its own. */
  private static Scale own(@Nullable BlockChances chances, double threshold) {
    return chances == null
        ? new Scale(1, Field.filled(1, 1, 0))
        : new Scale(1f / chances.block(), chances.logOdds(threshold));
  }

  void predictors(int row, int column, float[] into, int offset) {
    into[offset] = 1;

    for (int k = 0; k < scales.size(); k++) {
      into[offset + 1 + k] = scales.get(k).at(row, column);
    }
  }

  /** 1 where the lead reaches the level and 0 where not. {@link #share} appends coarser copies. */
  private List<Field> pyramid(double level) {
    Field dbz = lead.values();
    float[] reached = new float[dbz.values().length];
    for (int i = 0; i < reached.length; i++) {
      float value = dbz.values()[i];
      reached[i] = value >= level ? 1 : value < level ? 0 : Float.NaN;
    }
    return new ArrayList<>(List.of(new Field(dbz.rows(), dbz.columns(), reached)));
  }

  private List<Field> inflow() {
    Field mask = Field.filled(lead.values().rows(), lead.values().columns(), 0);
    lead.inflow().stream().forEach(cell -> mask.values()[cell] = 1);
    return new ArrayList<>(List.of(mask));
  }

  /** A Gaussian mean, taken on the coarsest level whose cells are no wider than {@code sigma}. */
  private static Scale share(List<Field> pyramid, double sigma) {
    int level = Math.max(0, Math.min(12, Math.getExponent(sigma)));
    while (pyramid.size() <= level) {
      pyramid.add(Smoothing.halve(pyramid.get(pyramid.size() - 1)));
    }
    float shrink = 1f / (1 << level);
    return new Scale(shrink, Smoothing.localMean(pyramid.get(level), Math.min(2, sigma * shrink)));
  }

  /** Turns shares into their log-odds, in place. */
  private static Scale logOdds(Scale share) {
    float[] values = share.values().values();
    float empty = logOdds(0);
    for (int i = 0; i < values.length; i++) {
      values[i] = values[i] == 0 ? empty : logOdds(values[i]);
    }
    return share;
  }

  private static float logOdds(float share) {
    return (float) Math.log((share + FLOOR) / (1 - share + FLOOR));
  }
}

package io.echocast.jobs.verification;

import io.echocast.verification.Estimate;
import io.echocast.verification.Scores;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One score out of a {@link Scores}, as a table, a chart or a gauge takes it.
 *
 * @param threshold empty for a score that has none, and for the mean CSI
 * @param scaleKm empty except for FSS
 */
record ScoreRow(String score, String threshold, String scaleKm, @Nullable Estimate estimate) {

  /** The rows are in the same order for all the scores of one report. */
  static List<ScoreRow> of(Scores scores) {
    List<ScoreRow> rows = new ArrayList<>();
    rows.add(new ScoreRow("csi", "", "", scores.csi()));
    for (Scores.AtThreshold at : scores.thresholds()) {
      rows.add(new ScoreRow("csi", at.threshold(), "", at.csi()));
      rows.add(new ScoreRow("pod", at.threshold(), "", at.pod()));
      rows.add(new ScoreRow("far", at.threshold(), "", at.far()));
      rows.add(new ScoreRow("hss", at.threshold(), "", at.hss()));
      rows.add(new ScoreRow("bias", at.threshold(), "", at.bias()));
      for (Scores.AtScale scale : at.fss()) {
        rows.add(new ScoreRow("fss", at.threshold(), plain(scale.scaleKm()), scale.score()));
      }
    }
    rows.add(new ScoreRow("ssim", "", "", scores.ssim()));
    rows.add(new ScoreRow("mae", "", "", scores.mae()));
    rows.add(new ScoreRow("mse", "", "", scores.mse()));
    rows.add(new ScoreRow("detail", "", "", scores.detail()));
    Scores.RainAreas cra = scores.cra();
    if (cra != null) {
      rows.add(new ScoreRow("cra_mse", cra.threshold(), "", cra.mse()));
      rows.add(new ScoreRow("cra_displacement", cra.threshold(), "", cra.displacement()));
      rows.add(new ScoreRow("cra_volume", cra.threshold(), "", cra.volume()));
      rows.add(new ScoreRow("cra_pattern", cra.threshold(), "", cra.pattern()));
    }
    return rows;
  }

  /** A number with no exponent and no trailing zeros; empty for null. */
  static String plain(@Nullable Double number) {
    return number == null ? "" : BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }
}

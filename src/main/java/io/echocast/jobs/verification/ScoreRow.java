package io.echocast.jobs.verification;

import io.echocast.verification.EnsembleScores;
import io.echocast.verification.Estimate;
import io.echocast.verification.Scores;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One score out of a {@link Scores}, as a row of a table, a chart or a gauge.
 *
 * @param threshold empty for a score that has none, and for the mean CSI
 * @param scaleKm empty except for FSS
 */
record ScoreRow(String score, String threshold, String scaleKm, @Nullable Estimate estimate) {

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
    rows.add(new ScoreRow("structure", "", "", scores.structure()));
    Scores.RainAreas cra = scores.cra();
    if (cra != null) {
      rows.add(new ScoreRow("cra_mse", cra.threshold(), "", cra.mse()));
      rows.add(new ScoreRow("cra_displacement", cra.threshold(), "", cra.displacement()));
      rows.add(new ScoreRow("cra_volume", cra.threshold(), "", cra.volume()));
      rows.add(new ScoreRow("cra_pattern", cra.threshold(), "", cra.pattern()));
    }
    EnsembleScores ensemble = scores.ensemble();
    if (ensemble != null) {
      rows.add(new ScoreRow("crps", "", "", ensemble.crps()));
      rows.add(new ScoreRow("crps_dbz", "", "", ensemble.crpsDbz()));
      rows.add(new ScoreRow("flood", "", "", ensemble.flood()));
      rows.add(new ScoreRow("outside", "", "", ensemble.outside()));
      rows.add(new ScoreRow("member_structure", "", "", ensemble.structure()));
      rows.add(new ScoreRow("flicker", "", "", ensemble.flicker()));
      for (EnsembleScores.Brier brier : ensemble.brier()) {
        rows.add(new ScoreRow("brier_members", brier.threshold(), "", brier.members()));
        rows.add(new ScoreRow("brier_fit", brier.threshold(), "", brier.fit()));
      }
    }
    return rows;
  }

  /** The score's name for readers. No two rows of one {@link Scores} have the same. */
  String title() {
    String name =
        switch (score) {
          case "csi" -> threshold.isEmpty() ? "CSI, mean of thresholds" : "CSI";
          case "bias" -> "Bias";
          case "detail" -> "Detail";
          case "structure" -> "Structure";
          case "mae" -> "MAE, dBZ";
          case "mse" -> "MSE, dBZ²";
          case "cra_mse" -> "CRA MSE";
          case "cra_displacement" -> "CRA displacement share";
          case "cra_volume" -> "CRA volume share";
          case "cra_pattern" -> "CRA pattern share";
          case "crps" -> "CRPS over persistence's error";
          case "crps_dbz" -> "CRPS, dBZ";
          case "flood" -> "CRPS of area rain, over persistence's error";
          case "outside" -> "Area rain outside the members' range";
          case "member_structure" -> "Structure of members";
          case "flicker" -> "Flicker of members";
          case "brier_members" -> "Brier score of members";
          case "brier_fit" -> "Brier score of the fit";
          default -> score.toUpperCase(Locale.ROOT);
        };
    return name
        + (threshold.isEmpty() ? "" : " at " + threshold)
        + (scaleKm.isEmpty() ? "" : ", " + scaleKm + " km");
  }

  /** A number with no exponent and no trailing zeros; empty for null. */
  static String plain(@Nullable Double number) {
    return number == null ? "" : BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }
}

package io.echocast.jobs.verification;

import static io.echocast.jobs.verification.ScoreRow.plain;

import io.echocast.verification.Estimate;
import io.echocast.verification.Scorecard;
import io.echocast.verification.Scores;
import java.util.List;
import java.util.Objects;

/**
 * A report as one score a line. An undefined score is an empty cell. No cell needs quoting, or can
 * begin a formula: names of methods and models are letters, digits, dots, hyphens and underscores.
 */
public final class ReportCsv {
  private ReportCsv() {}

  public static String of(Report report) {
    StringBuilder csv =
        new StringBuilder(
            "method,model,lead,lead_minutes,score,threshold,scale_km,value,low,high\r\n");
    for (Report.Method method : report.methods()) {
      String who = method.method() + "," + Objects.requireNonNullElse(method.model(), "");
      append(csv, who + ",all,", method.overall());
      for (Scorecard.AtLead lead : method.leads()) {
        append(csv, who + "," + lead.lead() + "," + plain(lead.leadMinutes()), lead.scores());
      }
    }
    return csv.toString();
  }

  private static void append(StringBuilder csv, String prefix, Scores scores) {
    for (ScoreRow row : ScoreRow.of(scores)) {
      Estimate e = row.estimate();
      String values =
          e == null ? ",," : String.join(",", plain(e.value()), plain(e.low()), plain(e.high()));
      csv.append(String.join(",", prefix, row.score(), row.threshold(), row.scaleKm(), values))
          .append("\r\n");
    }
    List<Double> ranks = scores.ensemble() == null ? List.of() : scores.ensemble().rankHistogram();
    for (int rank = 0; rank < ranks.size(); rank++) {
      csv.append(prefix + ",rank_" + rank + ",,," + plain(ranks.get(rank)) + ",,\r\n");
    }
  }
}

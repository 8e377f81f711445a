package io.echocast.cli;

import io.echocast.verification.EnsembleScores;
import io.echocast.verification.Estimate;
import io.echocast.verification.Protocol;
import io.echocast.verification.Scorecard;
import io.echocast.verification.Scores;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Prints scorecards as Markdown tables: all methods together, then each by event and by lead. */
final class ScoreTables {
  private final Protocol protocol;
  private final PrintWriter out;

  /** One line of a table. */
  record Row(String label, Scores scores) {}

  ScoreTables(Protocol protocol, PrintWriter out) {
    this.protocol = protocol;
    this.out = out;
  }

  void print(List<String> names, List<Scorecard> cards) {
    List<Row> overall =
        IntStream.range(0, names.size())
            .mapToObj(i -> new Row(names.get(i), cards.get(i).overall()))
            .toList();
    section("All events", "Method", overall);
    rankHistograms(overall);
    for (int i = 0; i < names.size(); i++) {
      section(
          names.get(i) + " by event",
          "Event",
          cards.get(i).byEvent().stream()
              .map(event -> new Row(event.event(), event.scores()))
              .toList());
      section(
          names.get(i) + " by lead",
          "Lead",
          cards.get(i).byLead().stream().map(lead -> new Row(label(lead), lead.scores())).toList());
    }
    out.flush();
  }

  static String figure(@Nullable Estimate score, int decimals) {
    return score == null ? "n/a" : figure(score.value(), decimals);
  }

  private static String figure(double value, int decimals) {
    return String.format(Locale.ROOT, "%." + decimals + "f", value);
  }

  private void section(String title, String firstColumn, List<Row> rows) {
    out.println("\n## " + title);
    List<String> columns = new ArrayList<>(List.of("CSI"));
    columns.addAll(atEachThreshold("CSI"));
    columns.addAll(atEachThreshold("Bias"));
    columns.addAll(List.of("Detail", "Structure"));
    header(firstColumn, columns);
    for (Row row : rows) {
      Scores scores = row.scores();
      List<String> cells = new ArrayList<>(List.of(figure(scores.csi(), 3)));
      scores.thresholds().forEach(at -> cells.add(figure(at.csi(), 3)));
      scores.thresholds().forEach(at -> cells.add(figure(at.bias(), 3)));
      cells.addAll(List.of(figure(scores.detail(), 3), figure(scores.structure(), 3)));
      line(row.label(), cells);
    }
    if (rows.stream().anyMatch(row -> row.scores().ensemble() != null)) {
      ensembleTable(firstColumn, rows);
    }
  }

  private void ensembleTable(String firstColumn, List<Row> rows) {
    List<String> columns =
        new ArrayList<>(List.of("CRPS", "Flood", "Outside", "Members' structure", "Flicker"));
    columns.addAll(atEachThreshold("Brier (members)"));
    columns.addAll(atEachThreshold("Brier (fit)"));
    header(firstColumn, columns);
    for (Row row : rows) {
      EnsembleScores scores = row.scores().ensemble();
      if (scores != null) {
        List<String> cells = new ArrayList<>();
        cells.add(figure(scores.crps(), 3));
        cells.add(figure(scores.flood(), 3));
        cells.add(figure(scores.outside(), 3));
        cells.add(figure(scores.structure(), 3));
        cells.add(figure(scores.flicker(), 3));
        scores.brier().forEach(brier -> cells.add(figure(brier.members(), 4)));
        scores.brier().forEach(brier -> cells.add(figure(brier.fit(), 4)));
        line(row.label(), cells);
      }
    }
  }

  private void rankHistograms(List<Row> rows) {
    Protocol.Members members = protocol.members();
    if (members != null) {
      header(
          "Rank histogram",
          IntStream.rangeClosed(0, members.count()).mapToObj(Integer::toString).toList());
      for (Row row : rows) {
        EnsembleScores scores = row.scores().ensemble();
        if (scores != null) {
          line(
              row.label(), scores.rankHistogram().stream().map(share -> figure(share, 3)).toList());
        }
      }
    }
  }

  private List<String> atEachThreshold(String score) {
    return protocol.thresholds().stream().map(at -> score + " at " + at.label()).toList();
  }

  private void header(String firstColumn, List<String> columns) {
    out.println();
    line(firstColumn, columns);
    out.println("|---|" + "--:|".repeat(columns.size()));
  }

  /** A label may be a file's name, whose bars must not split the cell. */
  private void line(String label, List<String> cells) {
    out.println("| " + label.replace("|", "\\|") + " | " + String.join(" | ", cells) + " |");
  }

  private static String label(Scorecard.AtLead lead) {
    Double minutes = lead.leadMinutes();
    return minutes == null
        ? "step " + lead.lead()
        : BigDecimal.valueOf(minutes).stripTrailingZeros().toPlainString() + " min";
  }
}

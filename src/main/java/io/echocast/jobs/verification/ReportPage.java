package io.echocast.jobs.verification;

import static io.echocast.jobs.verification.ScoreRow.plain;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.Template;
import io.echocast.hindcast.Thumbnail;
import io.echocast.verification.EnsembleScores;
import io.echocast.verification.Estimate;
import io.echocast.verification.Scores;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ClassPathResource;

/**
 * Fills the template {@code verification/report.html}, which escapes the values that it is given.
 */
final class ReportPage {
  private static final Template TEMPLATE = Mustache.compiler().compile(resource("report.html"));
  private static final String CSS = resource("report.css");

  record Page(
      Report report,
      String css,
      List<String> warnings,
      List<Legend> methods,
      List<TableRow> table,
      List<Chart> charts,
      List<Histogram> histograms,
      List<Colour> colours,
      List<Picture> pictures) {}

  record Legend(String name, String style) {}

  record TableRow(String title, List<Cell> cells) {}

  record Cell(String value, @Nullable String interval) {}

  record Chart(String title, String svg) {}

  record Histogram(String name, String style, List<Bar> bars) {}

  record Bar(int rank, String share, long percentOfTallest) {}

  record Colour(String colour, String dbz) {}

  record Picture(String event, Instant time, List<String> minutes, List<PictureRow> rows) {}

  record PictureRow(String name, boolean observed, List<String> images) {}

  private final Report report;

  private ReportPage(Report report) {
    this.report = report;
  }

  static String of(Report report, ReportPictures panels) throws IOException {
    ReportPage page = new ReportPage(report);
    List<String> warnings = new ArrayList<>(report.warnings());
    for (Report.Method method : report.methods()) {
      method.warnings().forEach(warning -> warnings.add(method.name() + ": " + warning));
    }
    return TEMPLATE.execute(
        new Page(
            report,
            CSS,
            warnings,
            page.byMethod(method -> new Legend(method.name(), page.style(method))),
            page.table(),
            page.charts(),
            page.histograms(),
            Thumbnail.PALETTE.bands().stream()
                .map(band -> new Colour(band.colour(), plain(band.from())))
                .toList(),
            page.pictures(panels)));
  }

  private List<TableRow> table() {
    List<TableRow> rows = new ArrayList<>();
    rows.add(
        new TableRow("CSI gain over extrapolation", byMethod(m -> cell(m.csiOverExtrapolation()))));
    for (String title : titles()) {
      rows.add(new TableRow(title, byMethod(method -> cell(find(method.overall(), title)))));
    }
    return rows;
  }

  private List<Chart> charts() {
    Double stepMinutes = report.methods().get(0).leads().get(0).leadMinutes();
    List<Chart> charts = new ArrayList<>();
    for (String title : titles()) {
      List<ScoreChart.Line> lines = byMethod(method -> line(method, title));
      if (lines.stream().flatMap(line -> line.estimates().stream()).anyMatch(Objects::nonNull)) {
        charts.add(new Chart(title, ScoreChart.draw(stepMinutes, lines)));
      }
    }
    return charts;
  }

  private ScoreChart.Line line(Report.Method method, String title) {
    List<@Nullable Estimate> estimates = new ArrayList<>();
    method.leads().forEach(lead -> estimates.add(find(lead.scores(), title)));
    return new ScoreChart.Line(style(method), estimates);
  }

  private List<Histogram> histograms() {
    List<Histogram> histograms = new ArrayList<>();
    for (Report.Method method : report.methods()) {
      EnsembleScores ensemble = method.overall().ensemble();
      if (ensemble != null && !ensemble.rankHistogram().isEmpty()) {
        double tallest = Collections.max(ensemble.rankHistogram());
        List<Bar> bars = new ArrayList<>();
        for (double share : ensemble.rankHistogram()) {
          bars.add(new Bar(bars.size(), number(share), Math.round(100 * share / tallest)));
        }
        histograms.add(new Histogram(method.name(), style(method), bars));
      }
    }
    return histograms;
  }

  private List<Picture> pictures(ReportPictures panels) throws IOException {
    List<Picture> pictures = new ArrayList<>();
    for (Report.Picture picture : report.pictures()) {
      List<PictureRow> rows = new ArrayList<>();
      for (int row = 0; row <= report.methods().size(); row++) {
        boolean observed = row == ReportPictures.OBSERVED;
        List<String> images = new ArrayList<>();
        for (int column = observed ? 0 : 1; column <= picture.leadMinutes().size(); column++) {
          images.add(panels.dataUri(pictures.size(), row, column));
        }
        rows.add(
            new PictureRow(
                observed ? "observed" : report.methods().get(row - 1).name(), observed, images));
      }
      List<String> minutes = picture.leadMinutes().stream().map(ScoreRow::plain).toList();
      pictures.add(new Picture(picture.event(), picture.referenceTime(), minutes, rows));
    }
    return pictures;
  }

  /** The titles of the scores that were asked for, with those of one kind together. */
  private List<String> titles() {
    Map<String, Set<String>> byScore = new LinkedHashMap<>();
    for (Report.Method method : report.methods()) {
      for (ScoreRow row : ScoreRow.of(method.overall())) {
        byScore.computeIfAbsent(row.score(), score -> new LinkedHashSet<>()).add(row.title());
      }
    }
    if (!report.protocol().ssim()) {
      byScore.remove("ssim");
    }
    return byScore.values().stream().flatMap(Set::stream).toList();
  }

  /** The CSS class that colours a method's line. */
  private String style(Report.Method method) {
    VerificationPlan.Candidate candidate =
        new VerificationPlan.Candidate(method.method(), method.model());
    return List.of(VerificationPlan.EXTRAPOLATION, VerificationPlan.PERSISTENCE).contains(candidate)
        ? method.method()
        : "m" + byMethod(Report.Method::name).indexOf(method.name());
  }

  private <T> List<T> byMethod(Function<Report.Method, T> value) {
    return report.methods().stream().map(value).toList();
  }

  private static @Nullable Estimate find(Scores scores, String title) {
    return ScoreRow.of(scores).stream()
        .filter(row -> row.title().equals(title))
        .findFirst()
        .map(ScoreRow::estimate)
        .orElse(null);
  }

  private static Cell cell(@Nullable Estimate estimate) {
    if (estimate == null) {
      return new Cell("–", null);
    }
    return new Cell(
        number(estimate.value()),
        estimate.low() == null || estimate.high() == null
            ? null
            : number(estimate.low()) + " to " + number(estimate.high()));
  }

  private static String number(double value) {
    return String.format(Locale.ROOT, Math.abs(value) < 10 ? "%.3f" : "%.1f", value);
  }

  private static String resource(String name) {
    try {
      return new ClassPathResource("verification/" + name)
          .getContentAsString(StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

package io.echocast.jobs.verification;

import static io.echocast.jobs.verification.ScoreRow.plain;

import io.echocast.io.write.Palette;
import io.echocast.verification.Estimate;
import io.echocast.verification.Scorecard;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ClassPathResource;
import org.springframework.web.util.HtmlUtils;

/** A report as a page: a table, curves by lead, and forecasts beside their observations. */
final class ReportPage {
  private final Report report;
  private final ReportPictures pictures;
  private final StringBuilder html = new StringBuilder();

  private ReportPage(Report report, ReportPictures pictures) {
    this.report = report;
    this.pictures = pictures;
  }

  static String of(Report report, ReportPictures pictures) throws IOException {
    ReportPage page = new ReportPage(report, pictures);
    page.head();
    page.table();
    page.curves();
    page.pictures();
    return page.html.append("</body></html>\n").toString();
  }

  private void head() throws IOException {
    String title = "Verification on " + report.dataset();
    add("<!doctype html><html lang='en'><head><meta charset='utf-8'>");
    add("<meta name='viewport' content='width=device-width, initial-scale=1'>");
    add("<title>{}</title><style>", title);
    html.append(
        new ClassPathResource("verification/report.css")
            .getContentAsString(StandardCharsets.UTF_8));
    add("</style></head><body><h1>{}</h1>", title);
    add(
        "<p class='note'>Part: {}. Events: {}. Forecasts of each method: {}. Finished {}.</p>",
        report.part().key(),
        report.events(),
        report.windows(),
        report.finishedAt());
    List<String> warnings = new ArrayList<>(report.warnings());
    for (Report.Method method : report.methods()) {
      method.warnings().forEach(warning -> warnings.add(method.name() + ": " + warning));
    }
    if (!warnings.isEmpty()) {
      add("<ul class='warnings'>");
      warnings.forEach(warning -> add("<li>{}</li>", warning));
      add("</ul>");
    }
  }

  private void table() {
    add("<h2>Over all leads</h2><p class='note'>Means over events, with 95 % bootstrap intervals.");
    add(" A dash is undefined. Lower is better for FAR, MAE and MSE; 1 is right for bias and");
    add(" detail.</p><div class='wide'><table class='scores'><thead><tr><td></td>");
    report.methods().forEach(method -> add("<th scope='col'>{}</th>", method.name()));
    add("</tr></thead><tbody><tr><th scope='row'>CSI gain over extrapolation</th>");
    report.methods().forEach(method -> cell(method.csiOverExtrapolation()));
    add("</tr>");
    List<List<ScoreRow>> columns =
        report.methods().stream().map(method -> ScoreRow.of(method.overall())).toList();
    for (int row : order()) {
      add("<tr><th scope='row'>{}</th>", title(columns.get(0).get(row)));
      columns.forEach(column -> cell(column.get(row).estimate()));
      add("</tr>");
    }
    add("</tbody></table></div>");
  }

  private void cell(@Nullable Estimate estimate) {
    if (estimate == null) {
      add("<td>&ndash;</td>");
    } else if (estimate.low() == null || estimate.high() == null) {
      add("<td>{}</td>", number(estimate.value()));
    } else {
      add(
          "<td>{} <small>{} to {}</small></td>",
          number(estimate.value()),
          number(estimate.low()),
          number(estimate.high()));
    }
  }

  private void curves() {
    add("<section><h2>By lead</h2><p class='key'>");
    List<List<List<ScoreRow>>> byMethodAndLead = new ArrayList<>();
    for (Report.Method method : report.methods()) {
      add(
          "<span><svg aria-hidden='true'><polyline class='{}' points='2,5 32,5'/></svg> {}</span> ",
          style(method),
          method.name());
      byMethodAndLead.add(
          method.leads().stream().map(Scorecard.AtLead::scores).map(ScoreRow::of).toList());
    }
    add("</p><div class='charts'>");
    Double step = report.methods().get(0).leads().get(0).leadMinutes();
    for (int row : order()) {
      List<ScoreChart.Line> lines = new ArrayList<>();
      for (int m = 0; m < byMethodAndLead.size(); m++) {
        List<@Nullable Estimate> estimates = new ArrayList<>();
        byMethodAndLead.get(m).forEach(lead -> estimates.add(lead.get(row).estimate()));
        lines.add(new ScoreChart.Line(style(report.methods().get(m)), estimates));
      }
      html.append(ScoreChart.draw(title(byMethodAndLead.get(0).get(0).get(row)), step, lines));
    }
    add("</div></section>");
  }

  private void pictures() throws IOException {
    if (report.pictures().isEmpty()) {
      return;
    }
    add("<h2>Forecasts beside observations</h2><p class='scale'>");
    for (Palette.Band band : ReportPictures.PALETTE.bands()) {
      add("<span style='border-color:{}'>{}</span>", band.colour(), plain(band.from()));
    }
    add(" dBZ. Grey is no data.</p>");
    for (int p = 0; p < report.pictures().size(); p++) {
      Report.Picture picture = report.pictures().get(p);
      add("<h3>{}</h3><div class='wide'><table class='pictures'>", picture.event());
      add("<tr><td></td><th scope='col'>{}</th>", picture.referenceTime());
      picture.leadMinutes().forEach(lead -> add("<th scope='col'>+{} min</th>", plain(lead)));
      add("</tr>");
      for (int row = 0; row <= report.methods().size(); row++) {
        boolean observed = row == ReportPictures.OBSERVED;
        String name = observed ? "observed" : report.methods().get(row - 1).name();
        add(
            observed ? "<tr><th scope='row'>{}</th>" : "<tr><th scope='row'>{}</th><td></td>",
            name);
        for (int column = observed ? 0 : 1; column <= picture.leadMinutes().size(); column++) {
          add("<td><img alt='{}' src='{}'></td>", name, pictures.dataUri(p, row, column));
        }
        add("</tr>");
      }
      add("</table></div>");
    }
  }

  /** The places of the scores that were asked for, with those of one kind together. */
  private List<Integer> order() {
    List<ScoreRow> rows = ScoreRow.of(report.methods().get(0).overall());
    return rows.stream()
        .map(ScoreRow::score)
        .distinct()
        .filter(score -> report.protocol().ssim() || !score.equals("ssim"))
        .flatMap(
            score ->
                IntStream.range(0, rows.size())
                    .filter(i -> rows.get(i).score().equals(score))
                    .boxed())
        .toList();
  }

  private String style(Report.Method method) {
    VerificationPlan.Candidate candidate =
        new VerificationPlan.Candidate(method.method(), method.model());
    return List.of(VerificationPlan.EXTRAPOLATION, VerificationPlan.PERSISTENCE).contains(candidate)
        ? method.method()
        : "m" + report.methods().stream().map(Report.Method::name).toList().indexOf(method.name());
  }

  private static String title(ScoreRow row) {
    String name =
        switch (row.score()) {
          case "bias" -> "Bias";
          case "detail" -> "Detail";
          case "mae" -> "MAE, dBZ";
          case "mse" -> "MSE, dBZ²";
          case "cra_mse" -> "CRA MSE";
          case "cra_displacement" -> "CRA displacement share";
          case "cra_volume" -> "CRA volume share";
          case "cra_pattern" -> "CRA pattern share";
          default -> row.score().toUpperCase(Locale.ROOT);
        };
    if (row.threshold().isEmpty()) {
      return row.score().equals("csi") ? "CSI, mean of thresholds" : name;
    }
    return name
        + " at "
        + row.threshold()
        + (row.scaleKm().isEmpty() ? "" : ", " + row.scaleKm() + " km");
  }

  private static String number(double value) {
    return String.format(Locale.ROOT, Math.abs(value) < 10 ? "%.3f" : "%.1f", value);
  }

  /** Appends markup with each {@code {}} replaced by the next value, escaped. */
  private void add(String markup, Object... values) {
    String[] parts = markup.split("\\{}", -1);
    html.append(parts[0]);
    for (int i = 0; i < values.length; i++) {
      html.append(HtmlUtils.htmlEscape(values[i].toString(), "UTF-8")).append(parts[i + 1]);
    }
  }
}

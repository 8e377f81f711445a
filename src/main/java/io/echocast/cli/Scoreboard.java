package io.echocast.cli;

import static io.echocast.grid.input.RadarSequence.INPUTS;
import static io.echocast.grid.input.RadarSequence.LEADS;

import com.sun.management.OperatingSystemMXBean;
import io.echocast.forecast.Nowcaster;
import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import io.echocast.grid.InputException;
import io.echocast.grid.Lead;
import io.echocast.grid.input.NowcastInput;
import io.echocast.grid.input.RadarSequence;
import io.echocast.training.samples.Archive;
import io.echocast.verification.EchoCoverage;
import io.echocast.verification.Estimate;
import io.echocast.verification.EventScoreSums;
import io.echocast.verification.Protocol;
import io.echocast.verification.Scorecard;
import io.echocast.verification.Scores;
import io.echocast.verification.Threshold;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Scores methods as a verification job does by default, into one table and one picture. */
final class Scoreboard {
  private static final Protocol PROTOCOL =
      new Protocol(
          Threshold.DEFAULTS.stream().map(Threshold::parse).toList(), List.of(), true, 0.001);

  /** A window may lack its last target. */
  private static final int SHORTEST = INPUTS + LEADS - 1;

  private static final String HEADER =
      """
      | Method | CSI | 20 dBZ | 30 dBZ | 35 dBZ | POD | FAR | Bias | SSIM | Detail | CPU s | Weights | Training |
      |---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|---|
      """;

  private record Row(double csi, String text) {}

  private final Archive archive;
  private final List<Archive.Event> events;
  private final List<Row> rows = new ArrayList<>();
  private final ComparisonPicture picture;

  Scoreboard(Archive archive) {
    this.archive = archive;
    events = archive.events().stream().filter(event -> event.frames() >= SHORTEST).toList();
    if (events.isEmpty()) {
      throw new InputException("No validation event has " + SHORTEST + " frames or more.");
    }
    picture = new ComparisonPicture(drawn());
  }

  /** Scores a method on every tenth window of every event, and gives its row. */
  String add(String name, Nowcaster method, long weights, String training) throws IOException {
    List<EventScoreSums> eventSums = new ArrayList<>();
    List<Double> seconds = new ArrayList<>();
    for (Archive.Event event : events) {
      EchoCoverage coverage = new EchoCoverage(PROTOCOL);
      EventScoreSums sums =
          new EventScoreSums(PROTOCOL, event.name(), event.grid(), event.step(), coverage);
      eventSums.add(sums);
      IntStream.range(0, event.frames()).forEach(k -> coverage.add(archive.radar(event, k)));
      for (int first = 0; first + SHORTEST <= event.frames(); first += INPUTS) {
        List<Frame> frames = frames(event, first);
        List<Field> observed = frames.stream().skip(INPUTS).map(Frame::dbz).toList();
        NowcastInput input =
            NowcastInput.of(
                new RadarSequence(event.grid(), event.step(), frames.subList(0, INPUTS)));
        double began = cpuSeconds();
        List<Field> leads = method.forecast(input).leads().stream().map(Lead::values).toList();
        seconds.add(cpuSeconds() - began);
        for (int lead = 0; lead < observed.size(); lead++) {
          sums.add(lead, leads.get(lead), observed.get(lead));
        }
        if (first == 0 && event.equals(drawn())) {
          if (rows.isEmpty()) {
            picture.add("observed", observed);
          }
          picture.add(name, leads);
        }
      }
    }
    Scores scores = new Scorecard(PROTOCOL, eventSums).overall();
    List<String> cells = new ArrayList<>(List.of("`" + name + "`", figure(scores.csi(), 3)));
    scores.thresholds().forEach(threshold -> cells.add(figure(threshold.csi(), 3)));
    cells.addAll(
        List.of(
            mean(scores, Scores.AtThreshold::pod),
            mean(scores, Scores.AtThreshold::far),
            mean(scores, Scores.AtThreshold::bias),
            figure(scores.ssim(), 2),
            figure(scores.detail(), 2),
            String.format(
                Locale.ROOT, "%.1f", seconds.stream().sorted().toList().get(seconds.size() / 2)),
            weights == 0 ? "" : String.format(Locale.ROOT, "%,d", weights),
            training));
    String text = "| " + String.join(" | ", cells) + " |";
    rows.add(new Row(scores.csi() == null ? -1 : scores.csi().value(), text));
    return text;
  }

  /** The rows as Markdown, the highest CSI first. */
  String table() {
    return rows.stream()
        .sorted(Comparator.comparingDouble(Row::csi).reversed())
        .map(row -> row.text + "\n")
        .collect(Collectors.joining("", HEADER, ""));
  }

  String picture() {
    return picture.svg();
  }

  /** The event that is drawn, chosen without a look at any forecast. */
  private Archive.Event drawn() {
    return events.get(events.size() - 1);
  }

  private List<Frame> frames(Archive.Event event, int first) {
    return IntStream.range(first, Math.min(first + INPUTS + LEADS, event.frames()))
        .mapToObj(
            k ->
                new Frame(
                    event.start().plus(event.step().multipliedBy(k)), archive.radar(event, k)))
        .toList();
  }

  /** The whole process's, since a method works on several threads. */
  private static double cpuSeconds() {
    return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getProcessCpuTime()
        / 1e9;
  }

  /** The mean over the thresholds at which a score is defined. */
  private static String mean(
      Scores scores, Function<Scores.AtThreshold, @Nullable Estimate> score) {
    List<Estimate> defined =
        scores.thresholds().stream().map(score).filter(Objects::nonNull).toList();
    double sum = defined.stream().mapToDouble(Estimate::value).sum();
    return figure(defined.isEmpty() ? null : new Estimate(sum / defined.size(), null, null), 2);
  }

  private static String figure(@Nullable Estimate score, int decimals) {
    return score == null ? "n/a" : String.format(Locale.ROOT, "%." + decimals + "f", score.value());
  }
}

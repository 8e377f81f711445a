package io.echocast.jobs.verification;

import static io.echocast.grid.input.RadarSequence.INPUTS;
import static io.echocast.grid.input.RadarSequence.LEADS;

import io.echocast.forecast.Nowcast;
import io.echocast.forecast.Nowcaster;
import io.echocast.forecast.preparation.InputPreparation;
import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import io.echocast.grid.InputException;
import io.echocast.grid.Lead;
import io.echocast.grid.input.NowcastInput;
import io.echocast.grid.input.RadarSequence;
import io.echocast.jobs.StageContext;
import io.echocast.serving.Nowcasters;
import io.echocast.training.samples.Archive;
import io.echocast.training.samples.Archive.Event;
import io.echocast.verification.EchoCoverage;
import io.echocast.verification.EventScoreSums;
import io.echocast.verification.Scorecard;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** One pass of every candidate over an archive. It holds one window of frames at a time. */
final class ArchiveScorer {
  /** A window may lack its last target, as those of the 29-frame MRMS samples do. */
  static final int SHORTEST_EVENT = INPUTS + LEADS - 1;

  private static final int MOST_WARNINGS = 5;

  private final VerificationPlan plan;
  private final Archive archive;
  private final Nowcasters nowcasters;
  private final StageContext stage;
  private final ReportPictures panels;
  private final List<Event> events;
  private final List<ScoredMethod> methods = new ArrayList<>();
  private final List<Report.Picture> pictures = new ArrayList<>();
  private final int windows;
  private int unusable;
  private long done;

  private record ScoredMethod(
      VerificationPlan.Candidate candidate,
      Nowcaster nowcaster,
      List<EventScoreSums> eventSums,
      Set<String> warnings) {}

  ArchiveScorer(VerificationPlan plan, Archive archive, Nowcasters nowcasters, StageContext stage) {
    this.plan = plan;
    this.archive = archive;
    this.nowcasters = nowcasters;
    this.stage = stage;
    panels = new ReportPictures(stage.folder());
    events = longEnough(archive);
    windows = events.stream().mapToInt(this::windows).sum();
    for (VerificationPlan.Candidate candidate : plan.candidates()) {
      Nowcaster nowcaster = nowcasters.find(candidate.method(), candidate.model());
      Set<String> warnings = new LinkedHashSet<>();
      if (nowcaster.simulated()) {
        warnings.add("It was trained on simulated storms.");
      }
      methods.add(new ScoredMethod(candidate, nowcaster, new ArrayList<>(), warnings));
    }
  }

  static List<Event> longEnough(Archive archive) {
    return archive.events().stream().filter(event -> event.frames() >= SHORTEST_EVENT).toList();
  }

  Report run(boolean simulated) throws IOException {
    int drawn = Math.min(plan.pictures(), events.size());
    for (int e = 0; e < events.size(); e++) {
      // The pictures are spread evenly over the events.
      score(events.get(e), (long) pictures.size() * events.size() < (e + 1L) * drawn);
    }
    List<String> warnings = new ArrayList<>();
    if (simulated) {
      warnings.add("The data set is simulated: these scores say nothing of real weather.");
    }
    if (events.size() < archive.events().size()) {
      warnings.add(
          "%d events of under %d frames are left out."
              .formatted(archive.events().size() - events.size(), SHORTEST_EVENT));
    }
    if (unusable > 0) {
      warnings.add(
          unusable + " windows are left out: their input has too little data to forecast from.");
    }
    if (events.size() < 10) {
      warnings.add("With fewer than ten events, the intervals understate the uncertainty.");
    }
    return new Report(
        Report.FORMAT_VERSION,
        stage.jobId(),
        plan.dataset(),
        plan.part(),
        simulated,
        Instant.now().truncatedTo(ChronoUnit.SECONDS),
        plan.protocol(),
        plan.stride(),
        events.size(),
        windows - unusable,
        warnings,
        methods(),
        pictures);
  }

  private int windows(Event event) {
    return (event.frames() - SHORTEST_EVENT) / plan.stride() + 1;
  }

  private void score(Event event, boolean drawn) throws IOException {
    EchoCoverage coverage = new EchoCoverage(plan.protocol());
    for (ScoredMethod method : methods) {
      method.eventSums.add(
          new EventScoreSums(plan.protocol(), event.name(), event.grid(), event.step(), coverage));
    }
    NavigableMap<Integer, Frame> held = new TreeMap<>();
    int read = 0;
    for (int window = 0; window < windows(event); window++) {
      int first = window * plan.stride();
      held.headMap(first).clear();
      for (; read < Math.min(first + INPUTS + LEADS, event.frames()); read++) {
        Field dbz = archive.radar(event, read);
        coverage.add(dbz);
        if (read >= first) {
          held.put(read, new Frame(event.start().plus(event.step().multipliedBy(read)), dbz));
        }
      }
      scoreWindow(event, first, List.copyOf(held.values()), drawn && window == windows(event) / 2);
    }
    for (; read < event.frames(); read++) {
      coverage.add(archive.radar(event, read));
    }
  }

  private void scoreWindow(Event event, int first, List<Frame> frames, boolean drawn)
      throws IOException {
    RadarSequence radar;
    try {
      // Drop-outs are repaired as they would be for a request, so that what is served is scored.
      InputPreparation.Options options = new InputPreparation.Options(event.step(), Set.of());
      radar =
          InputPreparation.prepare(
                  event.grid(), frames.subList(0, INPUTS), List.of(), List.of(), options)
              .radar();
    } catch (InputException e) {
      radar = null;
    }
    if (radar == null || radar.frames().size() < INPUTS) {
      unusable++;
      done += methods.size();
      return;
    }
    NowcastInput input =
        new NowcastInput(radar, archive.background(event, first, INPUTS), List.of());
    List<Field> observed = frames.stream().skip(INPUTS).map(Frame::dbz).toList();
    for (int i = 0; i < methods.size(); i++) {
      stage.stopIfRequested();
      ScoredMethod method = methods.get(i);
      Nowcast forecast = nowcasters.forecast(method.nowcaster, input);
      List<Field> predicted = forecast.leads().stream().map(Lead::values).toList();
      for (int lead = 0; lead < observed.size(); lead++) {
        method
            .eventSums
            .get(method.eventSums.size() - 1)
            .add(lead, predicted.get(lead), observed.get(lead));
      }
      for (String warning : forecast.warnings()) {
        if (method.warnings.size() < MOST_WARNINGS) {
          method.warnings.add(warning);
        }
      }
      if (drawn) {
        draw(ReportPictures.OBSERVED + 1 + i, predicted);
      }
      stage.progress(++done, (long) windows * methods.size());
    }
    if (drawn) {
      draw(ReportPictures.OBSERVED, observed);
      panels.write(pictures.size(), ReportPictures.OBSERVED, 0, input.radar().latest().dbz());
      pictures.add(
          new Report.Picture(
              event.name(),
              input.radar().latest().time(),
              ReportPictures.LEADS.stream()
                  .map(lead -> Nowcast.minutes(event.step().multipliedBy(lead)))
                  .toList()));
    }
  }

  private void draw(int row, List<Field> leads) throws IOException {
    for (int i = 0; i < ReportPictures.LEADS.size(); i++) {
      panels.write(pictures.size(), row, i + 1, leads.get(ReportPictures.LEADS.get(i) - 1));
    }
  }

  private List<Report.Method> methods() {
    List<Scorecard> cards =
        methods.stream().map(method -> new Scorecard(plan.protocol(), method.eventSums)).toList();
    Scorecard extrapolation = cards.get(plan.candidates().indexOf(VerificationPlan.EXTRAPOLATION));
    return IntStream.range(0, cards.size())
        .mapToObj(
            i -> {
              VerificationPlan.Candidate candidate = methods.get(i).candidate;
              Scorecard card = cards.get(i);
              return new Report.Method(
                  candidate.label(),
                  candidate.method(),
                  candidate.model(),
                  card.csiOver(extrapolation),
                  List.copyOf(methods.get(i).warnings),
                  card.overall(),
                  card.byLead(),
                  card.byEvent());
            })
        .toList();
  }
}

package io.echocast.feeds;

import io.echocast.grid.Frame;
import io.echocast.motion.StormTracker;
import io.echocast.motion.StormTracker.Storms;
import io.echocast.products.CellFeature;
import io.echocast.products.CellMap;
import io.echocast.products.Outlook;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tools.jackson.core.JacksonException;

/**
 * A feed's storm tracks. Each run carries on from those of the run before, which are also kept on
 * the disk, so an id outlives both the frames of a nowcast's input and the process.
 */
final class CellLedger {
  private static final Logger LOG = LoggerFactory.getLogger(CellLedger.class);

  private final Path file;
  private List<Storms> recent;
  private String followedRun = "";
  private @Nullable List<CellFeature> features;

  /** The tracks of the last two frames: a run that is made again starts from the earlier. */
  record Stored(List<Storms> frames) {}

  CellLedger(Path folder) {
    file = folder.resolve("cells.json");
    recent = read(file);
  }

  /** Follows the tracks into a run's latest frame, and stores them. */
  void keep(Run run) {
    Stored stored = new Stored(follow(run));
    try {
      DurableFiles.writeJson(file, stored);
    } catch (UncheckedIOException e) {
      LOG.warn("Storm cells may get new ids after a restart", e);
    }
  }

  synchronized List<CellFeature> features(Run run) {
    List<Storms> frames = follow(run);
    if (!frames.equals(recent)) {
      return draw(run, frames);
    }
    if (features == null) {
      features = draw(run, frames);
    }
    return features;
  }

  private static List<CellFeature> draw(Run run, List<Storms> frames) {
    return new CellMap(run.outlook().grid()).features(frames.get(frames.size() - 1));
  }

  private synchronized List<Storms> follow(Run run) {
    if (run.published().id().equals(followedRun)) {
      return recent;
    }
    Outlook outlook = run.outlook();
    Instant now = outlook.referenceTime();
    StormTracker tracker = new StormTracker(outlook.grid(), outlook.step(), run.flow());
    Storms earlier = Storms.NONE;
    Storms storms =
        recent.stream()
            .filter(known -> known.time().isBefore(now))
            .reduce(Storms.NONE, (first, second) -> second);
    for (Frame frame : outlook.observed()) {
      if (frame.time().isAfter(storms.time())) {
        earlier = storms;
        storms = tracker.next(earlier, frame);
      }
    }
    List<Storms> frames = List.of(earlier, storms);
    // A reader may still hold the run before the latest.
    if (recent.stream().noneMatch(known -> known.time().isAfter(now))) {
      recent = frames;
      followedRun = run.published().id();
      features = null;
    }
    return frames;
  }

  private static List<Storms> read(Path file) {
    try {
      return DurableFiles.readJson(file, Stored.class).map(Stored::frames).orElse(List.of());
    } catch (JacksonException e) {
      LOG.warn("{} is damaged, so storm cells get new ids", file, e);
      return List.of();
    }
  }
}

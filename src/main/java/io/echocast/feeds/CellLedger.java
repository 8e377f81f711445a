package io.echocast.feeds;

import io.echocast.grid.Frame;
import io.echocast.motion.StormTracker;
import io.echocast.motion.StormTracker.Storms;
import io.echocast.products.CellFeature;
import io.echocast.products.CellMap;
import io.echocast.products.Outlook;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import tools.jackson.core.JacksonException;

/**
 * A feed's storm tracks. Each run carries on from those of the run before, which are kept on the
 * disk, so an id outlives both the frames of a nowcast's input and the process.
 *
 * @param frames the tracks of the last two frames: a run that is revised starts from the earlier
 */
record CellLedger(List<Storms> frames) {
  private static final CellLedger NONE = new CellLedger(List.of());

  static CellLedger read(FeedFolder folder, @Nullable String file) {
    if (file == null) {
      return NONE;
    }
    Path path = folder.resolve(file);
    try {
      return DurableFiles.readJson(path, CellLedger.class).orElse(NONE);
    } catch (JacksonException e) {
      LoggerFactory.getLogger(CellLedger.class)
          .warn("{} is damaged, so storm cells get new ids", path, e);
      return NONE;
    }
  }

  /** The tracks followed into a run's latest frame. */
  CellLedger after(Run run) {
    Outlook outlook = run.outlook();
    StormTracker tracker = new StormTracker(outlook.grid(), outlook.step(), run.flow());
    Storms earlier = Storms.NONE;
    Storms storms =
        frames.stream()
            .filter(known -> known.time().isBefore(outlook.referenceTime()))
            .reduce(Storms.NONE, (first, second) -> second);
    for (Frame frame : outlook.observed()) {
      if (frame.time().isAfter(storms.time())) {
        earlier = storms;
        storms = tracker.next(earlier, frame);
      }
    }
    return new CellLedger(List.of(earlier, storms));
  }

  boolean reaches(Run run) {
    return !frames.isEmpty() && latest().time().equals(run.referenceTime());
  }

  /** The cells in the latest frame, which is that of {@code run}. */
  List<CellFeature> draw(Run run) {
    return new CellMap(run.outlook().grid()).features(latest());
  }

  private Storms latest() {
    return frames.get(frames.size() - 1);
  }
}

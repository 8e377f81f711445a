package io.echocast.feeds;

import io.echocast.feeds.run.FeedRun;
import io.echocast.feeds.store.FeedFolder;
import io.echocast.feeds.store.HistoryFiles;
import io.echocast.forecast.Nowcast;
import io.echocast.grid.Frame;
import io.echocast.motion.StormTracker;
import io.echocast.motion.StormTracker.Storms;
import io.echocast.products.CellFeature;
import io.echocast.products.StormCellMapper;
import io.echocast.storage.DurableFiles;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import tools.jackson.core.JacksonException;

/**
 * A feed's storm tracks. Each run continues the tracks of the run before. They are stored on the
 * disk, so a cell keeps its id beyond the ten input frames and across restarts.
 *
 * @param frames the tracks of the last two frames; a revised run starts again from the earlier one
 * @param gridCells the size of the grid that they are on, if it is known. Tracks start anew when a
 *     feed's grid has grown
 */
record StormTrackHistory(List<Storms> frames, @Nullable Integer gridCells) {
  private static final StormTrackHistory NONE = new StormTrackHistory(List.of(), null);

  static StormTrackHistory read(FeedFolder folder, @Nullable String file) {
    if (file == null) {
      return NONE;
    }
    Path path = folder.resolve(file);
    try {
      return DurableFiles.readJson(path, StormTrackHistory.class).orElse(NONE);
    } catch (JacksonException e) {
      LoggerFactory.getLogger(StormTrackHistory.class)
          .warn("{} is damaged, so storm cells get new ids", path, e);
      return NONE;
    }
  }

  /**
   * The tracks up to a run. If the worker has not stored them yet, they are computed here, with the
   * same result.
   */
  static StormTrackHistory upTo(FeedRun run, FeedFolder folder, FeedSync sync, FeedPoller poller) {
    HistoryFiles files = sync.latest().state().historyFiles();
    StormTrackHistory stored = read(folder, files.cells());
    if (files.cells() != null && stored.frames().isEmpty()) {
      // The file may be missing only because a newer one has replaced it.
      poller.requirePoll();
      if (!sync.latest().state().historyFiles().equals(files)) {
        return upTo(run, folder, sync, poller);
      }
    }
    boolean isStored = run.id().equals(files.run()) && stored.reaches(run);
    return isStored ? stored : stored.after(run);
  }

  /** These tracks, continued to a run's latest frame. */
  StormTrackHistory after(FeedRun run) {
    Nowcast nowcast = run.nowcast();
    StormTracker tracker = new StormTracker(nowcast.grid(), nowcast.step(), run.flow());
    Storms earlier = Storms.NONE;
    Storms storms =
        frames.stream()
            .filter(known -> gridCells == null || gridCells == nowcast.grid().cells())
            .filter(known -> known.time().isBefore(nowcast.referenceTime()))
            .reduce(Storms.NONE, (first, second) -> second);
    for (Frame frame : nowcast.observed()) {
      if (frame.time().isAfter(storms.time())) {
        earlier = storms;
        storms = tracker.next(earlier, frame);
      }
    }
    return new StormTrackHistory(List.of(earlier, storms), nowcast.grid().cells());
  }

  boolean reaches(FeedRun run) {
    return !frames.isEmpty() && latest().time().equals(run.referenceTime());
  }

  /** The cells in the latest frame, which is that of {@code run}. */
  List<CellFeature> draw(FeedRun run) {
    return new StormCellMapper(run.summary().grid()).features(latest());
  }

  private Storms latest() {
    return frames.get(frames.size() - 1);
  }
}

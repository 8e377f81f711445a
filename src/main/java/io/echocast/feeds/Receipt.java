package io.echocast.feeds;

import com.fasterxml.jackson.annotation.JsonValue;
import java.time.Instant;
import java.util.List;
import java.util.Locale;

/** What a feed did with an upload. All that it kept is on the disk. */
public record Receipt(String feed, List<Radar> radar, List<Nwp> nwp, List<String> warnings) {

  /** What became of one frame or field. */
  public enum Outcome {
    /** Kept, and the latest so far. */
    NEW,
    /** Kept, though a later one came first. */
    LATE,
    /** Kept, and its frame waits for other radars' volumes or for more sweeps. */
    WAITING,
    /** The feed already had it. */
    REPEATED,
    /** Kept in place of other values for the same time. */
    REPLACED,
    /** Not kept: it is older than the feed retains. */
    EXPIRED;

    @JsonValue
    public String key() {
      return name().toLowerCase(Locale.ROOT);
    }

    boolean changed() {
      return this != REPEATED && this != EXPIRED;
    }
  }

  /** One radar frame of the upload. */
  public record Radar(Instant time, Outcome outcome) {}

  /** One NWP field of the upload. */
  public record Nwp(String variable, int level, Instant time, Outcome outcome) {}
}

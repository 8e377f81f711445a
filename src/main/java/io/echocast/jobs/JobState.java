package io.echocast.jobs;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** The state of a job, or of one of its stages. */
public enum JobState {
  QUEUED,
  RUNNING,
  SUCCEEDED,
  FAILED,
  CANCELLED;

  /** The name in replies and metrics. */
  @JsonValue
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  public boolean hasEnded() {
    return this != QUEUED && this != RUNNING;
  }
}

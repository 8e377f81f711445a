package io.echocast.datasets;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import io.echocast.grid.InputException;
import java.util.Locale;

/** A part of a data set, or the whole of it. */
public enum SplitPart {
  TRAINING,
  VALIDATION,
  TEST,
  ALL;

  /** The name in requests and replies. */
  @JsonValue
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  @JsonCreator
  public static SplitPart of(String key) {
    for (SplitPart part : values()) {
      if (part.key().equalsIgnoreCase(key)) {
        return part;
      }
    }
    throw new InputException(
        "'%s' is not a part of a data set. Choose training, validation, test or all."
            .formatted(key));
  }
}

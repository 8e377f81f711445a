package io.echocast.training.samples;

import io.echocast.grid.Field;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Recognises radar frames by their content, whatever their file's name, format or date. A model
 * records some of its training frames this way, so that a verification can tell if it meets them.
 */
public final class FrameFingerprints {
  /** Less than the shortest event that is verified, so that any overlap holds a sampled frame. */
  private static final int SAMPLE_EVERY = 20;

  // Frames with less echo than this can be alike by chance.
  private static final float ECHO_DBZ = 15;
  private static final int FEWEST_ECHO_CELLS = 20;

  private static final int BYTES = 6;

  private FrameFingerprints() {}

  /** A short hash of the values, rounded to 0.5 dBZ. Empty for a frame with hardly any echo. */
  public static Optional<String> of(Field dbz) {
    byte[] halves = new byte[dbz.values().length];
    int echo = 0;
    for (int i = 0; i < halves.length; i++) {
      // No data rounds to 0, as no echo does: formats differ in which of the two they store.
      halves[i] = (byte) Math.round(2 * dbz.values()[i]);
      echo += dbz.values()[i] >= ECHO_DBZ ? 1 : 0;
    }
    return echo < FEWEST_ECHO_CELLS
        ? Optional.empty()
        : Optional.of(HexFormat.of().formatHex(sha256(halves), 0, BYTES));
  }

  /**
   * The fingerprints of each event's first and last frame with echo, and of every twentieth
   * between.
   *
   * @param inherited those of the model that training started from, if it has any
   */
  public static List<String> sample(Archive archive, @Nullable List<String> inherited) {
    Set<String> sample = new TreeSet<>(Objects.requireNonNullElse(inherited, List.of()));
    for (Archive.Event event : archive.events()) {
      int frame = 0;
      while (frame < event.frames()) {
        Optional<String> fingerprint = of(archive.radar(event, frame));
        fingerprint.ifPresent(sample::add);
        frame += fingerprint.isPresent() ? SAMPLE_EVERY : 1;
      }
      IntStream.range(0, event.frames())
          .mapToObj(back -> of(archive.radar(event, event.frames() - 1 - back)))
          .flatMap(Optional::stream)
          .findFirst()
          .ifPresent(sample::add);
    }
    return List.copyOf(sample);
  }

  private static byte[] sha256(byte[] bytes) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(bytes);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JDK has SHA-256", e);
    }
  }
}

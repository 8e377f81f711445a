package io.echocast.io;

import io.echocast.grid.InputException;
import io.echocast.io.format.ReadOptions;
import io.echocast.io.format.SourceFile;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Radar frames, NWP fields or both, as they arrive at a live feed. It offers every time in the
 * files, and decodes each one on demand.
 */
public final class DataDelivery implements AutoCloseable {
  private final OpenedFiles files;
  private final @Nullable RadarIndex radar;
  private final NwpIndex nwp;

  public DataDelivery(OpenedFiles files) {
    this.files = files;
    radar = files.radar.isEmpty() ? null : files.radarIndex();
    nwp = files.nwpIndex();
    if (radar == null && nwp.times().isEmpty()) {
      throw new InputException(
          "The files hold no radar frame, wind or humidity. POST /inspect shows how they are read.");
    }
    if (!files.nwp.isEmpty() && nwp.times().isEmpty()) {
      files.warnings.accept(NwpIndex.NOTHING_USABLE);
    }
  }

  /** Opens the files. Either list may be empty. */
  public static DataDelivery of(List<SourceFile> radar, List<SourceFile> nwp, ReadOptions options) {
    return OpenedFiles.open(InputFiles.of(radar, nwp), options).closeOnFailure(DataDelivery::new);
  }

  public Optional<RadarIndex> radar() {
    return Optional.ofNullable(radar);
  }

  /** The name of the first radar file, for messages. */
  public String radarName() {
    return files.radar.get(0).context().source().name();
  }

  public NwpIndex nwp() {
    return nwp;
  }

  public ReadOptions options() {
    return files.options();
  }

  /** What the sender should know, including what decoding has turned up so far. */
  public List<String> warnings() {
    return files.warnings.list();
  }

  /** Removes what was unpacked. */
  @Override
  public void close() {
    files.close();
  }
}

package io.echocast.io;

import io.echocast.grid.InputException;
import io.echocast.io.format.ReadOptions;
import io.echocast.io.format.ScratchFiles;
import io.echocast.io.format.SourceFile;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Radar frames, NWP fields or both that arrive together, as at a live feed. Unlike a nowcast's
 * input, it offers every time in the files, and decodes each on demand.
 */
public final class DataDelivery implements AutoCloseable {
  private final ScratchFiles scratch = new ScratchFiles();
  private final ReadOptions options;
  private final OpenedFiles files;
  private final @Nullable RadarIndex radar;
  private final NwpIndex nwp;

  private DataDelivery(ReadOptions options, Consumer<OpenedFiles> filling) {
    this.options = options;
    try {
      files = new OpenedFiles(options, scratch);
      filling.accept(files);
      radar = files.radar.isEmpty() ? null : files.radarIndex();
      nwp = new NwpIndex(files.nwp, options, files.warnings, scratch);
      if (radar == null && nwp.times().isEmpty()) {
        throw new InputException(
            "The files hold no radar frame, wind or humidity. POST /inspect shows how they are read.");
      }
      if (!files.nwp.isEmpty() && nwp.times().isEmpty()) {
        files.warnings.accept("The NWP files hold no usable wind or humidity, and are left out.");
      }
    } catch (RuntimeException | Error e) {
      scratch.close();
      throw e;
    }
  }

  /** Either list may be empty. */
  public static DataDelivery of(List<SourceFile> radar, List<SourceFile> nwp, ReadOptions options) {
    return new DataDelivery(
        options,
        files -> {
          files.addRadar(radar);
          files.addNwp(nwp);
        });
  }

  /** A request's bare body: a radar file, or JSON with frames, fields or both. */
  public static DataDelivery ofBody(SourceFile body, ReadOptions options) {
    return new DataDelivery(options, files -> files.addAnyBody(body));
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
    return options;
  }

  /** What the sender should know, including what decoding has turned up so far. */
  public List<String> warnings() {
    return files.warnings.list();
  }

  /** Removes what was unpacked. */
  @Override
  public void close() {
    scratch.close();
  }
}

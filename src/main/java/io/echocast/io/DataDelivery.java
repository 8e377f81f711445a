package io.echocast.io;

import io.echocast.grid.InputException;
import io.echocast.io.format.ReadContext;
import io.echocast.io.format.ReadOptions;
import io.echocast.io.format.SourceFile;
import io.echocast.io.mosaic.RadarVolume;
import io.echocast.io.mosaic.VolumeAssembly;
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
  private final List<RadarVolume> volumes;
  private final NwpIndex nwp;

  public DataDelivery(OpenedFiles files) {
    this.files = files;
    files.requireOneKindOfRadar();
    // The rest of a volume may come in another delivery, so its cycle cannot be found from this
    // one.
    volumes = files.assembled(VolumeAssembly.USUAL_CYCLE);
    radar = files.radar.isEmpty() ? null : files.radarIndex();
    nwp = files.nwpIndex();
    if (radar == null && volumes.isEmpty() && nwp.times().isEmpty()) {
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

  /** The frames that came on a grid. */
  public Optional<RadarIndex> radar() {
    return Optional.ofNullable(radar);
  }

  /** The radar volumes, oldest first. A delivery has either these or {@link #radar}. */
  public List<RadarVolume> volumes() {
    return volumes;
  }

  /** One of the volumes, joined with plain files of its sweeps that came in earlier deliveries. */
  public RadarVolume withEarlierFiles(RadarVolume volume, List<SourceFile> earlier) {
    return volume.after(earlier.stream().flatMap(file -> files.openVolume(file).stream()).toList());
  }

  /** The name of the first radar file, for messages. */
  public String radarName() {
    ReadContext first =
        radar == null ? files.volumes.get(0).context() : files.radar.get(0).context();
    return first.source().name();
  }

  public NwpIndex nwp() {
    return nwp;
  }

  public long bytesToDecodeOneField() {
    return files.bytesToDecodeOneField();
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

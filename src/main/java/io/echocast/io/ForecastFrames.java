package io.echocast.io;

import io.echocast.grid.InputException;
import io.echocast.io.format.RadarFile;
import io.echocast.io.format.RadarFile.Scan;
import java.util.List;
import java.util.Optional;

/**
 * Keeps forecasts out of the radar input. Providers ship their own nowcasts in the same files and
 * archives as observations, and a forecast would otherwise become the latest frame.
 */
final class ForecastFrames {
  private ForecastFrames() {}

  /** The files with only their observations. It is an error if none is left. */
  static List<OpenedFile<RadarFile>> leaveOut(List<OpenedFile<RadarFile>> files) {
    List<OpenedFile<RadarFile>> observed =
        files.stream().flatMap(file -> observations(file).stream()).toList();
    if (observed.isEmpty() && !files.isEmpty()) {
      throw new InputException(
          "'%s': It holds only forecast or simulated frames. Send radar observations, or set forecasts=keep to use these as if they were observed. Wind and humidity go in a part named 'nwp'."
              .formatted(files.get(0).context().source().name()));
    }
    return observed;
  }

  /** The file with only its observations, or empty if it has none. Warns of any forecast. */
  static Optional<OpenedFile<RadarFile>> observations(OpenedFile<RadarFile> file) {
    List<Scan> all = file.content().scans();
    List<Scan> observed = all.stream().filter(scan -> !scan.forecast()).toList();
    if (observed.size() == all.size()) {
      return Optional.of(file);
    }
    if (file.context().options().keepsForecasts()) {
      file.context().warn("Forecast frames in the radar files are used as if they were observed.");
      return Optional.of(file);
    }
    file.context()
        .warn(
            "Forecast frames in the radar files are left out, since a nowcast starts from observations. Set forecasts=keep to use them.");
    return observed.isEmpty()
        ? Optional.empty()
        : Optional.of(new OpenedFile<>(file.context(), file.content().withScans(observed)));
  }
}

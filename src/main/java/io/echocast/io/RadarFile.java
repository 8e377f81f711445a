package io.echocast.io;

import io.echocast.grid.Grid;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a reader found in one radar file, before any value is decoded. */
record RadarFile(String format, String variable, Measure measure, Grid grid, List<Scan> scans) {
  /**
   * One time at one height.
   *
   * @param time null if the metadata has none; an accumulation's is the end of its period
   * @param period the time that an accumulation covers, if the file says
   * @param height tells apart the heights of one time, even across files; "" if there is only one
   */
  record Scan(@Nullable Instant time, @Nullable Duration period, String height, Raster raster) {
    Scan(@Nullable Instant time, Raster raster) {
      this(time, null, "", raster);
    }

    Scan at(Instant other) {
      return new Scan(other, period, height, raster);
    }
  }
}

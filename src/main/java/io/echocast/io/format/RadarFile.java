package io.echocast.io.format;

import io.echocast.grid.Grid;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a reader found in one radar file, before any value is decoded. */
public record RadarFile(
    String format, String variable, RadarUnit unit, Grid grid, List<Scan> scans) {
  /**
   * One time at one height.
   *
   * @param time null if the metadata has none; an accumulation's is the end of its period
   * @param period the time that an accumulation covers, if the file says
   * @param height tells apart the heights of one time, even across files; "" if there is only one
   */
  public record Scan(
      @Nullable Instant time, @Nullable Duration period, String height, Raster raster) {
    public Scan(@Nullable Instant time, Raster raster) {
      this(time, null, "", raster);
    }

    public Scan at(Instant other) {
      return new Scan(other, period, height, raster);
    }
  }
}

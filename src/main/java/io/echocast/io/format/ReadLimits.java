package io.echocast.io.format;

import io.echocast.grid.LimitException;
import java.util.Locale;

/**
 * How much input is read. Each component is the setting of that name under {@code echocast.limits}.
 *
 * @param uploadSize the bytes of one request
 * @param unpackedSize the bytes that the archives and compressed files of one request unpack to
 * @param compressionRatio how many times its packed size a file past 128 MB may unpack to
 * @param archiveEntries the entries in those archives
 * @param cells the cells of one grid, or the gates of one volume, as a file declares them
 * @param nowcastCells the cells that a nowcast works on, after any crop
 * @param frames the times or messages in one file, and the radar frames of one request
 * @param jsonDepth the nesting of a JSON document
 */
public record ReadLimits(
    long uploadSize,
    long unpackedSize,
    int compressionRatio,
    int archiveEntries,
    long cells,
    long nowcastCells,
    int frames,
    int jsonDepth) {
  /** The heap that a nowcast takes for each cell: ten frames in, twenty out, and working space. */
  private static final int BYTES_A_CELL = 200;

  /** The heap that the service and one tile of a network take, whatever the grid. */
  private static final long RESERVE = 320L << 20;

  public static final ReadLimits DEFAULT =
      new ReadLimits(
          2L << 30,
          4L << 30,
          500,
          10_000,
          100_000_000,
          Math.max(1 << 18, (Runtime.getRuntime().maxMemory() - RESERVE) / BYTES_A_CELL),
          10_000,
          32);

  /** Refuses a request of too many bytes. */
  public void checkUpload(long bytes) {
    if (bytes > uploadSize) {
      throw past("The upload is larger than", uploadSize, "bytes", "Compress it", "upload-size");
    }
  }

  public void checkUnpacked(long bytes) {
    if (bytes > unpackedSize) {
      throw past("It unpacks to more than", unpackedSize, "bytes", "Send less", "unpacked-size");
    }
  }

  public LimitException pastCompressionRatio() {
    return past(
        "It unpacks to more than",
        compressionRatio,
        "times its size",
        "Send one file a frame",
        "compression-ratio");
  }

  public void checkEntries(long count) {
    if (count > archiveEntries) {
      throw past("It holds more than", archiveEntries, "entries", "Send fewer", "archive-entries");
    }
  }

  public void checkCells(long rows, long columns) {
    long most = Math.min(cells, Integer.MAX_VALUE - 8);
    if ((double) rows * columns > most || Math.max(rows, columns) > most) {
      throw past(
          "Its grid of " + rows + " x " + columns + " is past",
          most,
          "cells",
          "Send a smaller grid",
          "cells");
    }
  }

  public void checkGates(long gates) {
    if (gates > cells) {
      throw past("Its sweeps hold more than", cells, "gates", "Send fewer sweeps", "cells");
    }
  }

  /** Refuses a grid that is too large to forecast on. */
  public void checkNowcastCells(long rows, long columns) {
    if (rows * columns > nowcastCells) {
      throw past(
          "A nowcast on " + rows + " x " + columns + " cells is past",
          nowcastCells,
          "cells",
          "Ask for a part with bbox=west,south,east,north, give Java more heap (-Xmx)",
          "nowcast-cells");
    }
  }

  public void checkFrames(long count) {
    if (count > frames) {
      throw past("There are more than", frames, "frames or fields", "Send fewer", "frames");
    }
  }

  public LimitException pastJsonDepth() {
    return past("It nests deeper than", jsonDepth, "levels", "Flatten it", "json-depth");
  }

  /** Refuses a single allocation of more than a third of the heap. */
  public static void checkHeap(double bytes, String what) {
    long most = Math.min(Runtime.getRuntime().maxMemory() / 3, Integer.MAX_VALUE - 8);
    if (bytes > most) {
      throw new LimitException(
          String.format(
              Locale.ROOT,
              "%s would take %,.0f bytes, past the limit of %,d that the heap sets. Send less, or"
                  + " give Java more heap (-Xmx).",
              what,
              bytes,
              most));
    }
  }

  private static LimitException past(
      String what, long limit, String unit, String remedy, String setting) {
    return new LimitException(
        String.format(
            Locale.ROOT,
            "%s the limit of %,d %s. %s, or raise echocast.limits.%s.",
            what,
            limit,
            unit,
            remedy,
            setting));
  }
}

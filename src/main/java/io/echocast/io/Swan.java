package io.echocast.io;

import io.echocast.grid.Grid;
import io.echocast.grid.InputException;
import io.echocast.grid.Projection;
import io.echocast.io.RadarFile.Scan;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;

/** Reflectivity mosaics of China's SWAN system, MICAPS type 131. */
final class Swan {
  private static final int HEADER = 1024;
  private static final Packing PACKING = Packing.of(0.5, -33, new double[0], new double[] {0});

  /** Other products have the same layout and another scale. */
  private static final String NOT_REFLECTIVITY = "(?is).*(VIL|TOPS?\\b|QPE|QPF|降水|顶高|液态).*";

  private Swan() {}

  /** The size is the most that the header's grid can take. */
  static Declared declared(Path path) throws IOException {
    ByteBuffer header = Signature.head(path, HEADER);
    long rows = header.getShort(80);
    long columns = header.getShort(78);
    return new Declared(HEADER + 2 * rows * columns * header.getShort(82), rows, columns);
  }

  static RadarFile read(Reading reading) throws IOException {
    ByteBuffer header = Signature.head(reading.path(), HEADER);
    String name =
        Charset.forName("GBK")
            .decode(header.slice(12, 38))
            .toString()
            .replaceFirst("(?s)\0.*", "")
            .strip();
    if (name.matches(NOT_REFLECTIVITY)) {
      throw new InputException(
          "Its product '" + name + "' is not reflectivity. Send a reflectivity mosaic.");
    }
    int[] shape = {header.getShort(82), header.getShort(80), header.getShort(78)};
    reading.limits().checkCells(shape[1], shape[2]);
    Grid grid =
        new Grid(
            Projection.LAT_LON,
            Attributes.widen(header.getFloat(88)),
            Attributes.widen(header.getFloat(92)),
            Attributes.widen(header.getFloat(104)),
            Math.abs(Attributes.widen(header.getFloat(108))),
            shape[1],
            shape[2]);
    NumberType type =
        switch (header.getShort(852)) {
          case 0 -> NumberType.U8;
          case 2 -> NumberType.U16;
          case 3 -> NumberType.I16;
          default ->
              throw new InputException(
                  "Its cell type " + header.getShort(852) + " is not read. It must be 0, 2 or 3.");
        };
    if (shape[0] < 1 || grid.y0() > 90 || grid.y(shape[1] - 1) < -90) {
      throw new InputException("Its header has no levels, or runs off the globe. Fetch it again.");
    }
    ContiguousArray array =
        new ContiguousArray(reading.path(), type, ByteOrder.LITTLE_ENDIAN, shape, HEADER, 0);
    if (array.end() > Files.size(reading.path())) {
      throw Reading.truncated();
    }
    Layout layout = new Layout(grid, 1, 2, false, false);
    List<Raster> heights =
        IntStream.range(0, shape[0])
            .mapToObj(level -> layout.plane(array::floats, new int[] {level, 0, 0}, PACKING))
            .toList();
    Instant time = reading.place(new Times.Stamp(Moc.clock(header, 66), null), "a SWAN header");
    reading.warn(
        "SWAN stores no coverage as no echo, so a dry cell may be one that no radar sees.");
    return new RadarFile(
        "SWAN",
        name.isEmpty() ? "reflectivity" : name,
        Measure.DBZ,
        grid,
        List.of(new Scan(time, Raster.maximum(heights))));
  }
}

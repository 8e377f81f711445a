package io.echocast.io.china;

import io.echocast.grid.Grid;
import io.echocast.grid.InputException;
import io.echocast.grid.Projection;
import io.echocast.io.array.ArrayLayout;
import io.echocast.io.array.ContiguousArray;
import io.echocast.io.array.NumberType;
import io.echocast.io.array.Packing;
import io.echocast.io.format.Attributes;
import io.echocast.io.format.DeclaredSize;
import io.echocast.io.format.FileHead;
import io.echocast.io.format.InputFormat;
import io.echocast.io.format.RadarFile;
import io.echocast.io.format.RadarFile.Scan;
import io.echocast.io.format.RadarUnit;
import io.echocast.io.format.Raster;
import io.echocast.io.format.ReadContext;
import io.echocast.io.format.TimeParser;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Reflectivity mosaics of China's SWAN system, MICAPS type 131. */
public final class SwanReader {
  public static final InputFormat FORMAT =
      new InputFormat(
          "SWAN",
          head ->
              head.length() >= 58
                  && head.substring(50, 58).toUpperCase(Locale.ROOT).contains("SWAN"),
          SwanReader::read,
          null,
          SwanReader::declaredSize);

  private static final int HEADER = 1024;
  private static final Packing PACKING = Packing.of(0.5, -33, new double[0], new double[] {0});

  /** Other products have the same layout and another scale. */
  private static final String NOT_REFLECTIVITY = "(?is).*(VIL|TOPS?\\b|QPE|QPF|降水|顶高|液态).*";

  private SwanReader() {}

  /** The size allows two bytes for each cell, the widest cell type. */
  private static DeclaredSize declaredSize(ReadContext context) throws IOException {
    ByteBuffer header = FileHead.littleEndian(context.path(), HEADER);
    long rows = header.getShort(80);
    long columns = header.getShort(78);
    return DeclaredSize.exactly(HEADER + 2 * rows * columns * header.getShort(82), rows, columns);
  }

  private static RadarFile read(ReadContext context) throws IOException {
    ByteBuffer header = FileHead.littleEndian(context.path(), HEADER);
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
    context.limits().checkCells(shape[1], shape[2]);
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
          case 0, 1 -> NumberType.U8;
          case 2 -> NumberType.U16;
          case 3 -> NumberType.I16;
          default ->
              throw new InputException(
                  "Its cell type "
                      + header.getShort(852)
                      + " is not read. It must be from 0 to 3.");
        };
    if (shape[0] < 1 || grid.y0() > 90 || grid.y(shape[1] - 1) < -90) {
      throw new InputException("Its header has no levels, or runs off the globe. Fetch it again.");
    }
    ContiguousArray array =
        new ContiguousArray(context.path(), type, ByteOrder.LITTLE_ENDIAN, shape, HEADER);
    if (array.end() > Files.size(context.path())) {
      throw ReadContext.truncated();
    }
    ArrayLayout layout = new ArrayLayout(grid, 1, 2, false, false);
    List<Raster> heights =
        IntStream.range(0, shape[0])
            .mapToObj(level -> layout.plane(array::floats, new int[] {level, 0, 0}, PACKING))
            .toList();
    Instant time =
        context.place(
            new TimeParser.ParsedTime(MocReader.dateTime(header, 66), null), "a SWAN header");
    context.warn(
        "SWAN stores no coverage as no echo, so a dry cell may be one that no radar sees.");
    return new RadarFile(
        "SWAN",
        name.isEmpty() ? "reflectivity" : name,
        RadarUnit.DBZ,
        grid,
        List.of(new Scan(time, Raster.maximum(heights))));
  }
}

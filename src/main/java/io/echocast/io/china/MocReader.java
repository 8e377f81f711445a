package io.echocast.io.china;

import io.echocast.grid.Grid;
import io.echocast.grid.InputException;
import io.echocast.grid.Projection;
import io.echocast.io.array.ArrayLayout;
import io.echocast.io.array.ContiguousArray;
import io.echocast.io.array.CoordinateAxis;
import io.echocast.io.array.NumberType;
import io.echocast.io.array.Packing;
import io.echocast.io.array.StoredArray;
import io.echocast.io.format.DeclaredSize;
import io.echocast.io.format.FileHead;
import io.echocast.io.format.InputFormat;
import io.echocast.io.format.RadarFile;
import io.echocast.io.format.RadarFile.Scan;
import io.echocast.io.format.RadarUnit;
import io.echocast.io.format.Raster;
import io.echocast.io.format.ReadContext;
import io.echocast.io.format.ReadLimits;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.z.ZCompressorInputStream;

/** The China Meteorological Administration's national mosaic: a header, then 16-bit cells. */
public final class MocReader {
  public static final InputFormat FORMAT =
      new InputFormat(
          "MOC", head -> head.startsWith("MOC"), MocReader::read, null, MocReader::declaredSize);

  private static final int HEADER = 256;
  private static final double[] USUAL_NO_COVERAGE = {Short.MIN_VALUE};

  private MocReader() {}

  private static DeclaredSize declaredSize(ReadContext context) throws IOException {
    ByteBuffer header = FileHead.littleEndian(context.path(), HEADER);
    long rows = header.getInt(152);
    long columns = header.getInt(148);
    return DeclaredSize.exactly(HEADER + Short.BYTES * rows * columns, rows, columns);
  }

  private static RadarFile read(ReadContext context) throws IOException {
    ByteBuffer header = FileHead.littleEndian(context.path(), HEADER);
    String product =
        StandardCharsets.US_ASCII.decode(header.slice(16, 8)).toString().replaceAll("\\W", "");
    if (!product.matches("(?i).*(REF|DBZ|CAP).*|CR") && context.options().units().isEmpty()) {
      throw new InputException(
          "Its product '"
              + product
              + "' is not known as reflectivity. Send CREF or QREF, or set units.");
    }
    Grid grid = grid(header, context.limits());
    double[] noCoverage = context.options().mocNoCoverage().orElse(USUAL_NO_COVERAGE);
    if (context.options().mocNoCoverage().isEmpty()) {
      context.warn(
          "MOC does not document its negative codes: -32768 is taken as no coverage, and the rest as"
              + " no echo. Set mocNoCoverage to confirm or change that.");
    }
    int scale = header.getShort(176);
    if (scale <= 0) {
      throw new InputException("Its scale is " + scale + ", and must be positive. Fetch it again.");
    }
    Raster raw =
        ArrayLayout.plain(grid)
            .plane(
                cells(context.path(), header.getShort(166), grid),
                new int[2],
                Packing.of(1.0 / scale, 0, noCoverage, new double[0]));
    Raster raster =
        window -> {
          float[] values = raw.read(window);
          for (int i = 0; i < values.length; i++) {
            values[i] = values[i] < 0 ? Raster.NO_ECHO : values[i];
          }
          return values;
        };
    Instant time =
        dateTime(header, 100)
            .withSecond(header.getShort(110))
            .toInstant(ZoneOffset.ofTotalSeconds(header.getInt(96)));
    return new RadarFile(
        "MOC",
        product,
        context.options().units().orElse(RadarUnit.DBZ),
        grid,
        List.of(new Scan(time, raster)));
  }

  /** Year, month, day, hour and minute, in 16 bits each. */
  static LocalDateTime dateTime(ByteBuffer header, int at) {
    return LocalDateTime.of(
        header.getShort(at),
        header.getShort(at + 2),
        header.getShort(at + 4),
        header.getShort(at + 6),
        header.getShort(at + 8));
  }

  private static Grid grid(ByteBuffer header, ReadLimits limits) {
    double south = header.getInt(124) / 1e3;
    double west = header.getInt(128) / 1e3;
    double north = header.getInt(132) / 1e3;
    double east = header.getInt(136) / 1e3;
    int columns = header.getInt(148);
    int rows = header.getInt(152);
    double dx = header.getInt(156) / 1e4;
    double dy = header.getInt(160) / 1e4;
    limits.checkCells(rows, columns);
    double spare = columns - (east - west) / dx;
    if (!(Math.abs(spare) < 2 && Math.abs(rows - (north - south) / dy) < 2)
        || north > 90
        || south < -90) {
      throw new InputException("Its edges do not match its rows and columns. Fetch it again.");
    }
    // If the edges are one cell short of the grid, they are the centres of the outermost cells.
    double inset = spare > 0.5 ? 0 : 0.5;
    return new Grid(
        Projection.LAT_LON,
        CoordinateAxis.tidy(west + inset * dx),
        CoordinateAxis.tidy(north - inset * dy),
        dx,
        dy,
        rows,
        columns);
  }

  private static ArrayLayout.BlockReader cells(Path path, int compression, Grid grid)
      throws IOException {
    if (compression != 0) {
      return (start, count) -> stream(path, grid, start, count);
    }
    int[] shape = {grid.rows(), grid.columns()};
    ContiguousArray array =
        new ContiguousArray(path, NumberType.I16, ByteOrder.LITTLE_ENDIAN, shape, HEADER);
    if (array.end() > Files.size(path)) {
      throw ReadContext.truncated();
    }
    return array::floats;
  }

  /**
   * Decompresses the body and keeps the wanted block. It reads to the end, so that the checksum is
   * verified.
   */
  private static float[] stream(Path path, Grid grid, int[] start, int[] count) throws IOException {
    float[] values = new float[StoredArray.size(count, Float.BYTES)];
    ByteBuffer row = ByteBuffer.allocate(2 * grid.columns()).order(ByteOrder.LITTLE_ENDIAN);
    try (InputStream file = new BufferedInputStream(Files.newInputStream(path), 1 << 16);
        DataInputStream body = new DataInputStream(decompress(file))) {
      for (int r = -start[0]; r < grid.rows() - start[0]; r++) {
        body.readFully(row.array());
        if (r >= 0 && r < count[0]) {
          NumberType.I16.get(row, 2 * start[1], values, r * count[1], count[1]);
        }
      }
      if (body.read() >= 0) {
        throw new InputException("It holds more cells than its header says. Fetch it again.");
      }
    }
    return values;
  }

  /** Writers disagree on what the compression codes mean, so the body's own first bytes decide. */
  private static InputStream decompress(InputStream file) throws IOException {
    file.skipNBytes(HEADER);
    file.mark(2);
    int magic = (file.read() << 8) | file.read();
    file.reset();
    if (magic == 0x425a) {
      return new BZip2CompressorInputStream(file, true);
    } else if (magic == 0x1f8b) {
      return new GZIPInputStream(file, 1 << 16);
    } else if (magic == 0x1f9d) {
      return new ZCompressorInputStream(file, 1024);
    } else if ((magic & 0x0f00) == 0x0800 && magic % 31 == 0) {
      return new InflaterInputStream(file);
    }
    throw new InputException(
        "Its body is cut off, or compressed in a way that is not read. Send it with bzip2, gzip,"
            + " zlib or no compression.");
  }
}

package io.echocast.io.grib;

import io.echocast.grid.InputException;
import io.echocast.io.array.ArrayLayout;
import io.echocast.io.array.BitReader;
import io.echocast.io.array.NumberType;
import io.echocast.io.array.StoredArray;
import io.echocast.io.format.ReadLimits;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Unpacks a GRIB2 field a line at a time, keeping only the block that is asked for. */
record GribValues(Path path, GribField field, GribGrid grid) implements ArrayLayout.BlockReader {
  /** A field's packed numbers in their order; NaN for those marked missing. */
  interface ValueStream {
    void next(double[] into, int count) throws IOException;
  }

  private static final int IEEE = 4;

  @Override
  public float[] floats(int[] start, int[] count) throws IOException {
    GribSection packing = field.representation();
    GribField.Span bitmap = field.bitmap();
    BitReader present = bitmap == null ? null : new BitReader(load(bitmap), 0);
    long cells = grid.layout().grid().cells();
    long points = packing.unsigned(6, 4);
    if (present == null ? points != cells : points > cells) {
      throw new IOException("The values do not match the grid");
    }
    ValueStream stream = stream(packing, load(field.data()), (int) points);
    boolean raw = packing.unsigned(10, 2) == IEEE;
    double reference = raw ? 0 : packing.ieee(12);
    double binary = raw ? 1 : Math.pow(2, (double) packing.signed(16, 2));
    // Encoders store a constant field's value as it is, whatever the decimal scale.
    double decimal = raw || isConstant(packing) ? 1 : Math.pow(10, (double) packing.signed(18, 2));
    int length = grid.lineLength();
    ReadLimits.checkHeap(length * 9.0, "One row of its values");
    double[] line = new double[length];
    boolean[] has = new boolean[present == null ? 0 : length];
    float[] values = new float[StoredArray.size(count, Float.BYTES)];
    for (int row = 0; row < start[0] + count[0]; row++) {
      nextLine(stream, present, has, line);
      boolean backwards = grid.alternating() && row % 2 == 1;
      for (int i = 0; row >= start[0] && i < count[1]; i++) {
        double packed = line[backwards ? length - 1 - start[1] - i : start[1] + i];
        values[(row - start[0]) * count[1] + i] = (float) ((reference + packed * binary) / decimal);
      }
    }
    return values;
  }

  private static void nextLine(
      ValueStream stream, @Nullable BitReader present, boolean[] has, double[] line)
      throws IOException {
    if (present == null) {
      stream.next(line, line.length);
      return;
    }
    int stored = 0;
    for (int i = 0; i < line.length; i++) {
      has[i] = present.next(1) == 1;
      stored += has[i] ? 1 : 0;
    }
    stream.next(line, stored);
    for (int i = line.length - 1; i >= 0; i--) {
      line[i] = has[i] ? line[--stored] : Double.NaN;
    }
  }

  private static boolean isConstant(GribSection packing) {
    long template = packing.unsigned(10, 2);
    boolean grouped = template == 2 || template == 3;
    return grouped ? packing.unsigned(32, 4) == 0 : packing.octet(20) == 0;
  }

  private static ValueStream stream(GribSection packing, byte[] data, int points)
      throws IOException {
    int template = (int) packing.unsigned(10, 2);
    if (template == IEEE) {
      NumberType type = packing.octet(12) == 1 ? NumberType.F32 : NumberType.F64;
      ByteBuffer bytes = ByteBuffer.wrap(data);
      return (into, count) -> {
        for (int i = 0; i < count; i++) {
          into[i] = type == NumberType.F32 ? bytes.getFloat() : bytes.getDouble();
        }
      };
    }
    if (!List.of(0, 2, 3, 40, 41, 42).contains(template)) {
      throw new InputException(
          "Its packing (GRIB2 template 5."
              + template
              + ") is not read. Repack it, for example by grib_set -r -s packingType=grid_simple.");
    }
    int width = packing.octet(20);
    if (width > Integer.SIZE) {
      throw new IOException("Values of " + width + " bits");
    }
    if (points == 0 || isConstant(packing)) {
      return (into, count) -> Arrays.fill(into, 0, count, 0);
    }
    BitReader bits = new BitReader(data, 0);
    return switch (template) {
      case 2, 3 -> new GribComplexPacking(packing, data, points);
      case 40 -> GribJpegPacking.decode(data, points);
      case 41 -> new GribPngPacking(data, points);
      case 42 -> new GribCcsdsPacking(packing, data);
      default ->
          (into, count) -> {
            for (int i = 0; i < count; i++) {
              into[i] = (double) bits.next(width);
            }
          };
    };
  }

  private byte[] load(GribField.Span span) throws IOException {
    ReadLimits.checkHeap((double) span.length(), "One packed field");
    byte[] bytes = new byte[(int) span.length()];
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
      file.seek(span.offset());
      file.readFully(bytes);
    }
    return bytes;
  }
}

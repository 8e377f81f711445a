package io.echocast.io.netcdf;

import static io.echocast.io.array.NumberType.F32;
import static io.echocast.io.array.NumberType.F64;
import static io.echocast.io.array.NumberType.I16;
import static io.echocast.io.array.NumberType.I32;
import static io.echocast.io.array.NumberType.I64;
import static io.echocast.io.array.NumberType.I8;
import static io.echocast.io.array.NumberType.U16;
import static io.echocast.io.array.NumberType.U32;
import static io.echocast.io.array.NumberType.U8;

import io.echocast.io.array.NumberType;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Makes the header of a classic NetCDF file safe for NetCDF-Java 4.5. The library allocates
 * whatever a header declares, so each count is checked first. It also lacks the 64-bit data variant
 * (CDF-5), so every header is copied in the 64-bit offset variant (CDF-2), whose data is laid out
 * the same way.
 */
final class ClassicHeader {
  /**
   * A variable's name and type as the file has them. The library changes both.
   *
   * @param offset where its values, or those of its first record, begin in the file
   */
  record Declaration(String name, NumberType type, long offset) {}

  static final int LONGEST_HEADER = 16 << 20;
  private static final int MOST_ITEMS = 100_000;
  private static final int MOST_DIMENSIONS = 1024;
  private static final int CHAR = 2;
  private static final int INT = 4;
  private static final int DOUBLE = 6;

  /** The types by their code, from 1. Those after {@link #DOUBLE} exist only in CDF-5. */
  private static final List<NumberType> TYPES =
      List.of(I8, U8, I16, I32, F32, F64, U8, U16, U32, I64, I64);

  /** For each code, the code of a CDF-2 type of the same width. */
  private static final int[] SAME_WIDTH = {1, 2, 3, 4, 5, 6, 1, 3, 4, 6, 6};

  final List<Declaration> variables = new ArrayList<>();

  /** Whether the header leaves the number of records open, as a streaming writer does. */
  final boolean streamed;

  private final DataInputStream in;
  private final ByteArrayOutputStream copy = new ByteArrayOutputStream();
  private final DataOutputStream out = new DataOutputStream(copy);
  private final int version;

  private ClassicHeader(DataInputStream in) throws IOException {
    this.in = in;
    version = in.readInt() & 0xff;
    out.writeBytes("CDF\2");
    long records = readCount();
    streamed = records == -1;
    out.writeInt(Math.toIntExact(records));
    for (int dimensions = copyListLength(); dimensions > 0; dimensions--) {
      copyName();
      copyCount(Integer.MAX_VALUE);
    }
    copyAttributes();
    for (int left = copyListLength(); left > 0; left--) {
      String name = copyName();
      for (int rank = copyCount(MOST_DIMENSIONS); rank > 0; rank--) {
        copyCount(MOST_ITEMS);
      }
      copyAttributes();
      int code = in.readInt();

      out.writeInt(SAME_WIDTH[code - 1]);
      // The library works out a variable's size if it is given as negative.
      out.writeInt((int) Math.min(readCount(), 0xffffffffL));
      long offset = version == 1 ? Integer.toUnsignedLong(in.readInt()) : in.readLong();
      out.writeLong(offset);
      variables.add(new Declaration(name, TYPES.get(code - 1), offset));
    }
  }

  static ClassicHeader read(Path path) throws IOException {
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(path)))) {
      return new ClassicHeader(in);
    }
  }

  /** The checked header, as CDF-2. */
  byte[] bytes() {
    return copy.toByteArray();
  }

  private void copyAttributes() throws IOException {
    for (int left = copyListLength(); left > 0; left--) {
      copyName();
      int code = in.readInt();
      NumberType type = TYPES.get(code - 1);
      int count =
          bounded(readCount(), code == CHAR ? LONGEST_HEADER : LONGEST_HEADER / Double.BYTES);
      ByteBuffer values = ByteBuffer.wrap(readPadded(count * type.size));
      if (code <= DOUBLE) {
        out.writeInt(code);
        out.writeInt(count);
        out.write(values.array());
        continue;
      }
      double[] numbers =
          IntStream.range(0, count).mapToDouble(i -> type.get(values, i * type.size)).toArray();
      boolean fitsInt = Arrays.stream(numbers).allMatch(number -> number == (int) number);
      out.writeInt(fitsInt ? INT : DOUBLE);
      out.writeInt(count);
      for (double number : numbers) {
        if (fitsInt) {
          out.writeInt((int) number);
        } else {
          out.writeDouble(number);
        }
      }
    }
  }

  private int copyListLength() throws IOException {
    out.writeInt(in.readInt());
    return copyCount(MOST_ITEMS);
  }

  private String copyName() throws IOException {
    int length = copyCount(LONGEST_HEADER);
    byte[] name = readPadded(length);
    out.write(name);
    return new String(name, 0, length, StandardCharsets.UTF_8);
  }

  private int copyCount(int most) throws IOException {
    int count = bounded(readCount(), most);
    out.writeInt(count);
    return count;
  }

  private long readCount() throws IOException {
    return version == 5 ? in.readLong() : in.readInt();
  }

  private byte[] readPadded(int length) throws IOException {
    byte[] bytes = new byte[(length + 3) / 4 * 4];
    in.readFully(bytes);
    return bytes;
  }

  private int bounded(long count, int most) throws IOException {
    if (count < 0 || count > most || out.size() > LONGEST_HEADER) {
      throw new IOException("A count of " + count + " in a header of " + out.size() + " bytes");
    }
    return (int) count;
  }
}

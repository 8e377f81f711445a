package io.echocast.io.netcdf;

import io.echocast.io.array.ContiguousArray;
import io.echocast.io.array.NumberType;
import io.echocast.io.array.StoredArray;
import io.echocast.io.format.Attributes;
import io.echocast.io.format.DeclaredSize;
import io.echocast.io.format.ReadContext;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * The header of a NetCDF-3 file: classic, 64-bit offset or 64-bit data. NetCDF-Java 4.5 lacks the
 * last, allocates whatever a header declares, and reads a truncated file's missing part as zeros.
 */
public final class ClassicNetcdf {
  private record Entry(
      String name, List<Integer> dimensions, Attributes attributes, int type, long begin) {}

  private static final int CHAR = 2;
  private static final int LONGEST_HEADER = 16 << 20;
  private static final int MOST_ITEMS = 100_000;

  private final Path path;
  private final DataInputStream in;
  private final long fileSize;
  private int version;
  private long consumed;
  private long end;
  private boolean streamed;

  private ClassicNetcdf(Path path, DataInputStream in) throws IOException {
    this.path = path;
    this.in = in;
    fileSize = Files.size(path);
  }

  public static FileStructure read(Path path) throws IOException {
    try (DataInputStream in = open(path)) {
      ClassicNetcdf header = new ClassicNetcdf(path, in);
      FileStructure structure = header.parse();
      if (header.end > header.fileSize) {
        throw ReadContext.truncated();
      }
      return structure;
    }
  }

  public static DeclaredSize declared(Path path) throws IOException {
    try (DataInputStream in = open(path)) {
      ClassicNetcdf header = new ClassicNetcdf(path, in);
      int[] shape =
          header.parse().variables().stream()
              .filter(variable -> variable.rank() > 1)
              .max(Comparator.comparingDouble(Variable::size))
              .map(Variable::shape)
              .orElse(new int[2]);
      return new DeclaredSize(
          header.streamed ? 0 : header.end, shape[shape.length - 2], shape[shape.length - 1]);
    }
  }

  private static DataInputStream open(Path path) throws IOException {
    return new DataInputStream(new BufferedInputStream(Files.newInputStream(path)));
  }

  private FileStructure parse() throws IOException {
    version = in.readInt() & 0xff;
    long records = count();
    List<String> names = new ArrayList<>();
    List<Long> lengths = new ArrayList<>();
    for (int left = listLength(); left > 0; left--) {
      names.add(name());
      lengths.add(count());
    }
    Attributes global = attributes();
    List<Entry> entries = new ArrayList<>();
    for (int left = listLength(); left > 0; left--) {
      String name = name();
      List<Integer> dimensions = new ArrayList<>();
      for (int rank = items(count()); rank > 0; rank--) {
        dimensions.add(items(count()));
      }
      Attributes attributes = attributes();
      int type = in.readInt();
      in.skipNBytes(version == 5 ? 8 : 4);
      entries.add(
          new Entry(name, dimensions, attributes, type, version == 1 ? count() : in.readLong()));
    }
    List<Entry> growing = entries.stream().filter(entry -> grows(entry, lengths)).toList();
    long recordSize = 0;
    for (Entry entry : growing) {
      long bytes = type(entry.type()).size;
      for (int dimension : entry.dimensions().subList(1, entry.dimensions().size())) {
        bytes = Math.multiplyExact(bytes, lengths.get(dimension));
      }
      recordSize += growing.size() == 1 ? bytes : (bytes + 3) / 4 * 4;
    }
    streamed = recordSize > 0 && (records == -1 || records == 0xffffffffL);
    if (streamed) {
      records = (fileSize - growing.get(0).begin()) / recordSize;
    }
    List<Variable> variables = new ArrayList<>();
    for (Entry entry : entries) {
      long open = records;
      int[] shape =
          entry.dimensions().stream()
              .mapToInt(d -> Math.toIntExact(lengths.get(d) == 0 ? open : lengths.get(d)))
              .toArray();
      variables.add(variable(entry, names, shape, grows(entry, lengths) ? recordSize : 0));
    }
    return new FileStructure("NetCDF-3", variables, Map.of("", global));
  }

  private static boolean grows(Entry entry, List<Long> lengths) {
    return !entry.dimensions().isEmpty() && lengths.get(entry.dimensions().get(0)) == 0;
  }

  private Variable variable(Entry entry, List<String> names, int[] shape, long recordSize) {
    ContiguousArray array =
        new ContiguousArray(
            path, type(entry.type()), ByteOrder.BIG_ENDIAN, shape, entry.begin(), recordSize);
    end = Math.max(end, array.end());
    return new Variable(
        entry.name(),
        entry.dimensions().stream().map(names::get).toList(),
        shape,
        entry.attributes(),
        entry.type() != CHAR,
        () -> array,
        () -> texts(array));
  }

  /** The strings of an array of characters, whose last dimension runs along each. */
  private static List<String> texts(StoredArray array) throws IOException {
    double[] codes = array.doubles();
    int length = array.shape[array.shape.length - 1];
    List<String> texts = new ArrayList<>();
    for (int start = 0; start < codes.length; start += length) {
      StringBuilder text = new StringBuilder();
      for (int i = start; i < start + length && codes[i] != 0; i++) {
        text.append((char) codes[i]);
      }
      texts.add(text.toString());
    }
    return texts;
  }

  private Attributes attributes() throws IOException {
    Attributes attributes = new Attributes();
    for (int left = listLength(); left > 0; left--) {
      String name = name();
      int code = in.readInt();
      NumberType type = type(code);
      ByteBuffer bytes = ByteBuffer.wrap(padded(Math.multiplyExact(count(), type.size)));
      if (code == CHAR) {
        attributes.put(name, new String(bytes.array(), StandardCharsets.UTF_8));
        continue;
      }
      Number[] numbers = new Number[Math.min(bytes.limit() / type.size, MOST_ITEMS)];
      for (int i = 0; i < numbers.length; i++) {
        double value = type.get(bytes, i * type.size);
        switch (type) {
          case F32 -> numbers[i] = (float) value;
          case F64 -> numbers[i] = value;
          default -> numbers[i] = (long) value;
        }
      }
      attributes.put(name, numbers);
    }
    return attributes;
  }

  private static NumberType type(int code) {
    return switch (code) {
      case 1 -> NumberType.I8;
      case CHAR, 7 -> NumberType.U8;
      case 3 -> NumberType.I16;
      case 4 -> NumberType.I32;
      case 5 -> NumberType.F32;
      case 6 -> NumberType.F64;
      case 8 -> NumberType.U16;
      case 9 -> NumberType.U32;
      case 10, 11 -> NumberType.I64;
      default -> throw new IllegalArgumentException("No NetCDF type has the code " + code);
    };
  }

  private int listLength() throws IOException {
    in.skipNBytes(4);
    return items(count());
  }

  private long count() throws IOException {
    consumed += 4;
    return version == 5 ? in.readLong() : Integer.toUnsignedLong(in.readInt());
  }

  private static int items(long count) throws IOException {
    if (count < 0 || count > MOST_ITEMS) {
      throw new IOException("A list of " + count + " items");
    }
    return (int) count;
  }

  private String name() throws IOException {
    return new String(padded(count()), StandardCharsets.UTF_8);
  }

  private byte[] padded(long length) throws IOException {
    consumed += length;
    if (length < 0 || length > LONGEST_HEADER || consumed > LONGEST_HEADER) {
      throw new IOException("A header of " + consumed + " bytes");
    }
    byte[] bytes = new byte[(int) length];
    in.readFully(bytes);
    in.skipNBytes(-length & 3);
    return bytes;
  }
}

package io.echocast.io.netcdf;

import io.echocast.grid.LimitException;
import io.echocast.io.format.Attributes;
import io.echocast.io.format.FileHead;
import io.echocast.io.format.ReadContext;
import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.nio.FileChannelFromSeekableByteChannel;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** An open HDF5 or NetCDF-4 file. Links, which can lead to other files, are not followed. */
final class Hdf5File implements AutoCloseable {
  /** Smaller files are parsed in memory, which is faster and bounds every read by their size. */
  private static final int IN_MEMORY = 16 << 20;

  private static final int SLACK = 1 << 16;
  private static final int MOST_OBJECTS = 20_000;
  private static final int MOST_TEXT = 1 << 22;

  private final Path path;
  private final HdfFile file;
  private final Map<Long, String> paths = new HashMap<>();
  private final Map<String, Dataset> datasets = new LinkedHashMap<>();
  private final Map<String, Attributes> groups = new LinkedHashMap<>();

  Hdf5File(Path path) throws IOException {
    this.path = path;
    if (declaredSize(path) > Files.size(path)) {
      throw ReadContext.truncated();
    }
    if (Files.size(path) <= IN_MEMORY) {
      // jHDF reads past the end of some blocks, so the array is longer than the file.
      byte[] bytes = new byte[(int) Files.size(path) + SLACK];
      try (InputStream in = Files.newInputStream(path)) {
        in.readNBytes(bytes, 0, bytes.length);
      }
      file = HdfFile.fromBytes(bytes);
      return;
    }
    FileChannel channel = FileChannel.open(path);
    try {
      // Through this wrapper jHDF cannot map the file. It never unmaps, so a deleted upload would
      // keep its disk space until the next garbage collection.
      file = new HdfFile(new FileChannelFromSeekableByteChannel(channel));
    } catch (RuntimeException | Error e) {
      channel.close();
      throw e;
    }
  }

  /** The signature comes first, or after a block of the user's own bytes. */
  static boolean matches(String head) {
    return IntStream.of(0, 512, 1024, 2048, 4096)
        .anyMatch(at -> head.startsWith("\u0089HDF\r\n\u001a\n", at));
  }

  /** The size that the superblock declares; 0 if that does not have the usual layout. */
  static long declaredSize(Path path) throws IOException {
    ByteBuffer head = FileHead.littleEndian(path, 48);
    int version = head.get(8);
    boolean usual =
        head.get(1) == 'H' && version != 1 && head.get(version == 0 ? 13 : 9) == Long.BYTES;
    return usual ? head.getLong(version == 0 ? 40 : 28) : 0;
  }

  FileStructure structure() throws IOException {
    visit(file, "");
    List<Variable> variables = new ArrayList<>();
    boolean netcdf = groups.getOrDefault("", new Attributes()).has("_NCProperties");
    for (Map.Entry<String, Dataset> entry : datasets.entrySet()) {
      Dataset dataset = entry.getValue();
      List<Attribute> stored = Hdf5Attributes.of(file.getHdfBackingStorage(), dataset);
      Attributes attributes = attributes(stored);
      netcdf |= attributes.has("_Netcdf4Dimid");
      if (!attributes.text("NAME").startsWith("This is a netCDF dimension but not")) {
        variables.add(
            new Variable(
                entry.getKey().replace("_nc4_non_coord_", ""),
                dimensions(entry.getKey(), dataset, stored, attributes),
                dataset.getDimensions(),
                attributes,
                dataset.getDataType() instanceof FixedPoint
                    || dataset.getDataType() instanceof FloatingPoint,
                () -> Hdf5Storage.of(path, dataset, file.getUserBlockSize()),
                () -> texts(dataset)));
      }
    }
    return new FileStructure(netcdf ? "NetCDF-4" : "HDF5", variables, groups);
  }

  private void visit(Group group, String groupPath) throws IOException {
    groups.put(groupPath, attributes(Hdf5Attributes.of(file.getHdfBackingStorage(), group)));
    for (Node child : group) {
      String childPath = groupPath.isEmpty() ? child.getName() : groupPath + "/" + child.getName();
      if (child.isLink() || paths.putIfAbsent(child.getAddress(), childPath) != null) {
        continue;
      }
      if (paths.size() > MOST_OBJECTS) {
        throw new LimitException(
            "It holds more than the limit of " + MOST_OBJECTS + " arrays and groups. Split it.");
      }
      if (child instanceof Group inner) {
        visit(inner, childPath);
      } else if (child instanceof Dataset dataset) {
        datasets.put(childPath, dataset);
      }
    }
  }

  private static Attributes attributes(List<Attribute> stored) {
    Attributes attributes = new Attributes();
    for (Attribute attribute : stored) {
      if (!attribute.isEmpty() && !attribute.getName().endsWith("_LIST")) {
        Class<?> type = attribute.getJavaType();
        if (type == String.class || type.isPrimitive() || Number.class.isAssignableFrom(type)) {
          attributes.put(attribute.getName(), attribute.getData());
        }
      }
    }
    return attributes;
  }

  private List<String> dimensions(
      String own, Dataset dataset, List<Attribute> stored, Attributes attributes) {
    String[] names = new String[dataset.getDimensions().length];
    Arrays.fill(names, "");
    Attribute scales =
        stored.stream().filter(a -> a.getName().equals("DIMENSION_LIST")).findFirst().orElse(null);
    if (scales != null && scales.getData() instanceof Object[] lists) {
      for (int d = 0; d < Math.min(names.length, lists.length); d++) {
        if (lists[d] instanceof long[] addresses && addresses.length > 0) {
          names[d] = paths.getOrDefault(addresses[0], "");
        }
      }
    } else if (names.length > 0 && attributes.text("CLASS").equals("DIMENSION_SCALE")) {
      names[0] = own;
    }
    return List.of(names);
  }

  /** The strings of an array of strings, or of characters along its last dimension. */
  private static List<String> texts(Dataset dataset) throws IOException {
    if (dataset.getSize() > MOST_TEXT || dataset.getSizeInBytes() > MOST_TEXT) {
      throw new IOException("Too much text");
    }
    if (!(dataset.getDataFlat() instanceof String[] items)) {
      return List.of();
    }
    int[] shape = dataset.getDimensions();
    int length = dataset.getDataType().getSize() == 1 ? shape[shape.length - 1] : 1;
    List<String> texts = new ArrayList<>();
    for (int start = 0; start < items.length; start += length) {
      texts.add(String.join("", Arrays.copyOfRange(items, start, start + length)));
    }
    return texts;
  }

  @Override
  public void close() {
    // jHDF's own close() fails on a file that was opened from a channel.
    file.getHdfBackingStorage().close();
  }
}

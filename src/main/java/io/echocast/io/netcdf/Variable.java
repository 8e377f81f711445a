package io.echocast.io.netcdf;

import io.echocast.io.array.Packing;
import io.echocast.io.array.StoredArray;
import io.echocast.io.format.Attributes;
import io.echocast.io.format.ReadContext;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * An array of a NetCDF or HDF5 file.
 *
 * @param path its name, after those of its groups
 * @param dimensions the path of each dimension, or "" where the file names none
 * @param numeric whether it has an {@link #array}, as opposed to {@link #texts}
 * @param array to be called while the file is open; the result outlives it
 */
public record Variable(
    String path,
    List<String> dimensions,
    int[] shape,
    Attributes attributes,
    boolean numeric,
    ReadContext.Action<StoredArray> array,
    ReadContext.Action<List<String>> texts) {
  String name() {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  /** Whether its name, in lower case, matches a pattern. */
  boolean isNamed(String pattern) {
    return name().toLowerCase(Locale.ROOT).matches(pattern);
  }

  String units() {
    return attributes.text("units", "unit");
  }

  String standardName() {
    return attributes.text("standard_name");
  }

  public int rank() {
    return shape.length;
  }

  double size() {
    return Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
  }

  /** All its values, unpacked, with NaN for the missing ones. */
  double[] values() throws IOException {
    StoredArray stored = array.run();
    return Packing.cf(attributes, stored.type).unpack(stored.doubles());
  }
}

package io.echocast.io;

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
record Variable(
    String path,
    List<String> dimensions,
    int[] shape,
    Attributes attributes,
    boolean numeric,
    Reading.Step<StoredArray> array,
    Reading.Step<List<String>> texts) {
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

  int rank() {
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

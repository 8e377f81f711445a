package io.echocast.io.array;

import io.echocast.io.format.ReadLimits;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * An array in a file, last dimension fastest, of which any block can be read. It keeps no file
 * open, and serves any number of threads.
 */
public abstract class StoredArray {
  /** Takes a run of stored numbers that belong at index {@code to} of the block. */
  interface Sink {
    void put(ByteBuffer bytes, int at, int to, int count);
  }

  public final NumberType type;
  public final int[] shape;
  private final double unwritten;

  /** Makes an array whose parts that were never written read as {@code unwritten}. */
  StoredArray(NumberType type, int[] shape, double unwritten) {
    this.type = type;
    this.shape = shape.length == 0 ? new int[] {1} : shape;
    this.unwritten = unwritten;
  }

  abstract void copy(int[] start, int[] count, Sink sink) throws IOException;

  public final float[] floats(int[] start, int[] count) throws IOException {
    float[] values = new float[size(count, Float.BYTES)];
    Arrays.fill(values, (float) unwritten);
    copy(start, count, (bytes, at, to, n) -> type.get(bytes, at, values, to, n));
    return values;
  }

  /** The whole array, at full precision. */
  public final double[] doubles() throws IOException {
    double[] values = new double[size(shape, Double.BYTES)];
    Arrays.fill(values, unwritten);
    if (values.length > 0) {
      copy(
          new int[shape.length],
          shape,
          (bytes, at, to, n) -> {
            for (int i = 0; i < n; i++) {
              values[to + i] = type.get(bytes, at + i * type.size);
            }
          });
    }
    return values;
  }

  /** The elements in a block, if the heap can hold them. */
  public static int size(int[] count, int bytesEach) {
    double elements = Arrays.stream(count).asDoubleStream().reduce(1, (a, b) -> a * b);
    ReadLimits.checkHeap(elements * bytesEach, "One block of its values");
    return (int) elements;
  }

  /** Steps the first {@code rank} places of an index through a block; false after the last. */
  public static boolean advance(int[] index, int[] from, int[] to, int rank) {
    for (int d = rank - 1; d >= 0; d--) {
      if (++index[d] < to[d]) {
        return true;
      }
      index[d] = from[d];
    }
    return false;
  }
}

package io.echocast.io.array;

import io.echocast.io.format.ReadLimits;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * A row-major array in a file, of which any block can be read. It keeps no file open, and is
 * thread-safe.
 */
public abstract class StoredArray {
  /**
   * Receives {@code count} consecutive stored numbers that belong at index {@code to} of the block.
   */
  protected interface Sink {
    void put(ByteBuffer bytes, int at, int to, int count);
  }

  public final NumberType type;
  public final int[] shape;
  private final double unwritten;

  /** Makes an array whose parts that were never written read as {@code unwritten}. */
  protected StoredArray(NumberType type, int[] shape, double unwritten) {
    this.type = type;
    this.shape = shape.length == 0 ? new int[] {1} : shape;
    this.unwritten = unwritten;
  }

  protected abstract void copy(int[] start, int[] count, Sink sink) throws IOException;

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

  /** The number of elements in a block. A block that is too large for the heap is refused. */
  public static int size(int[] count, int bytesEach) {
    double elements = Arrays.stream(count).asDoubleStream().reduce(1, (a, b) -> a * b);
    ReadLimits.checkHeap(elements * bytesEach, "One block of its values");
    return (int) elements;
  }

  /**
   * Advances the first {@code rank} entries of an index through a block, in row-major order.
   * Returns false after the last position.
   */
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

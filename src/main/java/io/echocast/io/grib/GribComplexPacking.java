package io.echocast.io.grib;

import io.echocast.io.array.BitReader;
import java.io.IOException;

/** GRIB2's complex packing, with or without spatial differencing (templates 5.2 and 5.3). */
final class GribComplexPacking implements GribValues.ValueStream {
  private final GribSection packing;
  private final int missingKinds;
  private final int order;
  private final long[] initial = new long[2];
  private final long minimum;
  private final BitReader references;
  private final BitReader widths;
  private final BitReader lengths;
  private final BitReader values;
  private long groupsLeft;
  private long left;
  private long reference;
  private int width;
  private long seen;
  private long previous;
  private long beforePrevious;

  GribComplexPacking(GribSection packing, byte[] data, int points) throws IOException {
    this.packing = packing;
    missingKinds = packing.octet(23);
    groupsLeft = packing.unsigned(32, 4);
    order = packing.unsigned(10, 2) == 3 ? packing.octet(48) : 0;
    int octets = order == 0 ? 0 : packing.octet(49);
    if (order > 2 || octets > 7 || missingKinds > 2 || groupsLeft > points) {
      throw new IOException("An impossible complex packing");
    }
    BitReader head = new BitReader(data, 0);
    for (int i = 0; i < order && octets > 0; i++) {
      initial[i] = head.nextSigned(8 * octets);
    }
    minimum = octets == 0 ? 0 : head.nextSigned(8 * octets);
    int at = octets * (order + 1);
    references = new BitReader(data, at);
    at += listBytes(packing.octet(20));
    widths = new BitReader(data, at);
    at += listBytes(packing.octet(37));
    lengths = new BitReader(data, at);
    values = new BitReader(data, at + listBytes(packing.octet(47)));
  }

  private int listBytes(int bits) throws IOException {
    if (bits > Integer.SIZE) {
      throw new IOException("A list of " + bits + "-bit numbers");
    }
    return Math.toIntExact((groupsLeft * bits + 7) / 8);
  }

  @Override
  public void next(double[] into, int count) throws IOException {
    for (int i = 0; i < count; i++) {
      while (left == 0) {
        nextGroup();
      }
      left--;
      long value = values.next(width);
      // The highest one or two codes mean missing. In a group of width 0, the reference holds the
      // code.
      long fromTop =
          width == 0 ? (1L << packing.octet(20)) - 1 - reference : (1L << width) - 1 - value;
      into[i] = fromTop < missingKinds ? Double.NaN : (double) undifference(reference + value);
    }
  }

  private void nextGroup() throws IOException {
    reference = references.next(packing.octet(20));
    long bits = packing.octet(36) + widths.next(packing.octet(37));
    long length = packing.unsigned(38, 4) + lengths.next(packing.octet(47)) * packing.octet(42);
    if (--groupsLeft < 0 || bits > Integer.SIZE) {
      throw new IOException("The groups do not match the grid");
    }
    width = (int) bits;
    left = groupsLeft == 0 ? packing.unsigned(43, 4) : length;
  }

  private long undifference(long difference) {
    if (order == 0) {
      return difference;
    }
    long value =
        seen < order
            ? initial[(int) seen]
            : difference + minimum + (order == 1 ? previous : 2 * previous - beforePrevious);
    seen++;
    beforePrevious = previous;
    previous = value;
    return value;
  }
}

package io.echocast.io.array;

/** Reads unsigned numbers of up to 56 bits from bytes, highest bit first. */
public final class BitReader {
  private final byte[] bytes;
  private int at;
  private long held;
  private int count;

  public BitReader(byte[] bytes, int start) {
    this.bytes = bytes;
    at = start;
  }

  public boolean has(int width) {
    return count + 8L * (bytes.length - at) >= width;
  }

  public long next(int width) {
    while (count < width) {
      held = (held << 8) | (bytes[at++] & 0xff);
      count += 8;
    }
    count -= width;
    return (held >>> count) & ((1L << width) - 1);
  }

  /** A number whose first bit is its sign, as GRIB has them. */
  public long nextSigned(int width) {
    long sign = next(1);
    return (1 - 2 * sign) * next(width - 1);
  }

  /** Skips to the start of a byte. */
  public void align() {
    count -= count % 8;
  }
}

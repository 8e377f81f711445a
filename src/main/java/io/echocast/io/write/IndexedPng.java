package io.echocast.io.write;

import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Map;
import java.util.zip.CRC32;

/** Writes a PNG of up to 256 colours. Several frames make an animated PNG, which the JDK cannot. */
public final class IndexedPng {
  private static final byte[] SIGNATURE = HexFormat.of().parseHex("89504e470d0a1a0a");

  private final DataOutputStream out;
  private final int width;
  private final int height;
  private final int frames;
  private int added;
  private int sequence;

  /** Call {@link #begin}, and then {@link #add} for each frame. The stream is left open. */
  public IndexedPng(OutputStream out, int width, int height, int frames) {
    this.out = new DataOutputStream(out);
    this.width = width;
    this.height = height;
    this.frames = frames;
  }

  /**
   * Writes the header.
   *
   * @param colours the red, green and blue of each colour
   * @param opacities those of the first colours; the others are opaque
   */
  public void begin(byte[] colours, byte[] opacities, Map<String, String> text) throws IOException {
    out.write(SIGNATURE);
    // Eight bits a pixel, from a palette.
    chunk(
        "IHDR",
        ByteBuffer.allocate(13).putInt(width).putInt(height).put(new byte[] {8, 3}).array());
    chunk("PLTE", colours);
    if (opacities.length > 0) {
      chunk("tRNS", opacities);
    }
    for (Map.Entry<String, String> entry : text.entrySet()) {
      chunk(
          "iTXt",
          (entry.getKey() + "\0".repeat(5) + entry.getValue()).getBytes(StandardCharsets.UTF_8));
    }
    if (frames > 1) {
      chunk("acTL", ByteBuffer.allocate(8).putInt(frames).array());
    }
  }

  /** Writes a frame of colour numbers, row by row. The last frame ends the file. */
  public void add(byte[] pixels, Duration shown) throws IOException {
    if (frames > 1) {
      ByteBuffer control = ByteBuffer.allocate(26).putInt(sequence++).putInt(width).putInt(height);
      chunk(
          "fcTL",
          control.putLong(0).putShort((short) shown.toMillis()).putShort((short) 1000).array());
    }
    // Each line starts with the number of its filter, which is 0 for none.
    byte[] lines = new byte[height * (width + 1)];
    for (int row = 0; row < height; row++) {
      System.arraycopy(pixels, row * width, lines, row * (width + 1) + 1, width);
    }
    byte[] packed = Deflate.of(lines);
    if (added == 0) {
      chunk("IDAT", packed);
    } else {
      chunk("fdAT", ByteBuffer.allocate(4 + packed.length).putInt(sequence++).put(packed).array());
    }
    if (++added == frames) {
      chunk("IEND", new byte[0]);
    }
  }

  private void chunk(String type, byte[] data) throws IOException {
    CRC32 check = new CRC32();
    check.update(type.getBytes(StandardCharsets.US_ASCII));
    check.update(data);
    out.writeInt(data.length);
    out.writeBytes(type);
    out.write(data);
    out.writeInt((int) check.getValue());
  }
}

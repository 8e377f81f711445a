package io.echocast.io.grib;

import io.echocast.io.array.BitReader;
import io.echocast.io.format.ReadLimits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/**
 * GRIB2's PNG packing (template 5.41), in which each pixel is one number. It is decoded row by row,
 * so that a small window can be read without holding the whole image in memory.
 */
final class GribPngPacking implements GribValues.ValueStream {
  private static final int IDAT = 0x49444154;

  private final Inflater inflater = new Inflater();
  private final int width;
  private final int depth;
  private byte[] row;
  private byte[] above;
  private BitReader pixels = new BitReader(new byte[0], 0);
  private int left;

  GribPngPacking(byte[] png, int points) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(png);
    width = bytes.getInt(16);
    int channels =
        switch (bytes.get(25)) {
          case 2 -> 3;
          case 4 -> 2;
          case 6 -> 4;
          default -> 1;
        };
    depth = channels * bytes.get(24);
    if (width < 1
        || (long) width * bytes.getInt(20) != points
        || depth < 1
        || depth > 32
        || bytes.get(28) != 0) {
      throw new IOException("The PNG does not match the grid");
    }
    ReadLimits.checkHeap(width * (depth / 4.0), "One row of its values");
    row = new byte[1 + (int) (((long) width * depth + 7) / 8)];
    above = new byte[row.length];
    ByteArrayOutputStream compressed = new ByteArrayOutputStream(png.length);
    for (int at = 8; at + 12 <= png.length; at += 12 + bytes.getInt(at)) {
      int length = bytes.getInt(at);
      CRC32 checksum = new CRC32();
      checksum.update(png, at + 4, 4 + length);
      if (length < 0 || (int) checksum.getValue() != bytes.getInt(at + 8 + length)) {
        throw new IOException("A PNG chunk's checksum is wrong");
      }
      if (bytes.getInt(at + 4) == IDAT) {
        compressed.write(png, at + 8, length);
      }
    }
    inflater.setInput(compressed.toByteArray());
  }

  @Override
  public void next(double[] into, int count) throws IOException {
    for (int i = 0; i < count; i++) {
      if (left == 0) {
        nextRow();
      }
      left--;
      into[i] = (double) pixels.next(depth);
    }
  }

  private void nextRow() throws IOException {
    byte[] spare = above;
    above = row;
    row = spare;
    try {
      if (inflater.inflate(row) != row.length || row[0] < 0 || row[0] > 4) {
        throw new IOException("A PNG row is cut off or damaged");
      }
    } catch (DataFormatException e) {
      throw new IOException(e);
    }
    int back = Math.max(1, depth / 8);
    int filter = row[0];
    for (int i = 1; filter != 0 && i < row.length; i++) {
      int west = i > back ? row[i - back] & 0xff : 0;
      int north = above[i] & 0xff;
      int guess =
          switch (filter) {
            case 1 -> west;
            case 2 -> north;
            case 3 -> (west + north) / 2;
            default -> paeth(west, north, i > back ? above[i - back] & 0xff : 0);
          };
      row[i] = (byte) (row[i] + guess);
    }
    pixels = new BitReader(row, 1);
    left = width;
  }

  private static int paeth(int west, int north, int corner) {
    int offWest = Math.abs(north - corner);
    int offNorth = Math.abs(west - corner);
    int offCorner = Math.abs(west + north - 2 * corner);
    if (offWest <= offNorth && offWest <= offCorner) {
      return west;
    }
    return offNorth <= offCorner ? north : corner;
  }
}

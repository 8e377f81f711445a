package io.echocast.io.tiff;

import io.echocast.grid.InputException;
import io.echocast.io.array.BitReader;
import io.echocast.io.array.ChunkedArray;
import io.echocast.io.array.NumberType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;

/**
 * Decodes a TIFF tile or strip: its compression, then its predictor.
 *
 * @param width the pixels in a row of the block
 * @param samples the values that the block holds for each pixel
 */
record TiffCodec(
    int compression, int predictor, NumberType type, ByteOrder order, int width, int samples)
    implements ChunkedArray.Codec {
  private static final int NONE = 1;
  private static final int LZW = 5;
  private static final int DEFLATE = 8;
  private static final int PACK_BITS = 32773;
  private static final int OLD_DEFLATE = 32946;
  private static final int CLEAR = 256;
  private static final int END = 257;
  private static final int CODES = 4096;

  TiffCodec {
    if (!List.of(NONE, LZW, DEFLATE, PACK_BITS, OLD_DEFLATE).contains(compression)
        || predictor < 1
        || predictor > 3) {
      throw new InputException(
          "Its TIFF compression ("
              + compression
              + ") is not read. Write it with deflate, LZW or none, for example by gdal_translate"
              + " -co COMPRESS=DEFLATE.");
    }
  }

  @Override
  public byte[] decode(byte[] stored, int size) throws IOException {
    byte[] bytes =
        switch (compression) {
          case NONE -> stored;
          case LZW -> lzw(stored, size);
          case PACK_BITS -> packBits(stored, size);
          default -> ChunkedArray.inflate(stored, size);
        };
    int row = width * samples * type.size;
    boolean predicted = predictor > 1 && compression != NONE && compression != PACK_BITS;
    for (int start = 0; predicted && start + row <= bytes.length; start += row) {
      if (predictor == 2) {
        sumValues(ByteBuffer.wrap(bytes).order(order), start, start + row);
      } else {
        sumBytePlanes(bytes, start, row);
      }
    }
    return bytes;
  }

  private void sumValues(ByteBuffer bytes, int start, int end) {
    int back = samples * type.size;
    for (int at = start + back; at < end; at += type.size) {
      switch (type.size) {
        case 1 -> bytes.put(at, (byte) (bytes.get(at) + bytes.get(at - back)));
        case 2 -> bytes.putShort(at, (short) (bytes.getShort(at) + bytes.getShort(at - back)));
        case 4 -> bytes.putInt(at, bytes.getInt(at) + bytes.getInt(at - back));
        default -> bytes.putLong(at, bytes.getLong(at) + bytes.getLong(at - back));
      }
    }
  }

  /** The floating-point predictor stores a row's highest bytes first, and differences them. */
  private void sumBytePlanes(byte[] bytes, int start, int length) {
    byte[] planes = Arrays.copyOfRange(bytes, start, start + length);
    for (int i = samples; i < length; i++) {
      planes[i] = (byte) (planes[i] + planes[i - samples]);
    }
    int values = length / type.size;
    for (int plane = 0; plane < type.size; plane++) {
      int place = order == ByteOrder.BIG_ENDIAN ? plane : type.size - 1 - plane;
      for (int i = 0; i < values; i++) {
        bytes[start + i * type.size + place] = planes[plane * values + i];
      }
    }
  }

  private static byte[] packBits(byte[] stored, int size) {
    ByteBuffer out = ByteBuffer.allocate((int) Math.min(size, 128L * stored.length));
    for (int at = 0; at < stored.length && out.hasRemaining(); ) {
      int control = stored[at++];
      if (control >= 0) {
        out.put(stored, at, control + 1);
        at += control + 1;
      } else if (control != Byte.MIN_VALUE) {
        for (int i = control; i <= 0; i++) {
          out.put(stored[at]);
        }
        at++;
      }
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  /**
   * Decodes LZW. Every table entry is a string that is already in the output, so the table stores
   * only its offset and length.
   */
  private static byte[] lzw(byte[] stored, int size) throws IOException {
    byte[] out = new byte[(int) Math.min(size, (long) CODES * stored.length)];
    int[] starts = new int[CODES];
    int[] lengths = new int[CODES];
    BitReader bits = new BitReader(stored, 0);
    int written = 0;
    int free = END + 1;
    int previous = -1;
    while (written < out.length) {
      int width = Math.min(12, Integer.SIZE - Integer.numberOfLeadingZeros(free + 1));
      int code = bits.has(width) ? (int) bits.next(width) : END;
      if (code == END) {
        break;
      } else if (code == CLEAR) {
        free = END + 1;
        previous = -1;
        continue;
      }
      if (previous >= 0 && free < CODES) {
        starts[free] = previous;
        lengths[free++] = written - previous + 1;
      }
      if (code >= free) {
        throw new IOException("An LZW code before its definition");
      }
      previous = written;
      if (code < CLEAR) {
        out[written++] = (byte) code;
      }
      for (int i = 0; code > END && i < lengths[code] && written < out.length; i++) {
        out[written++] = out[starts[code] + i];
      }
    }
    return written == out.length ? out : Arrays.copyOf(out, written);
  }
}

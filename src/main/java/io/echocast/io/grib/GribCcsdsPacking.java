package io.echocast.io.grib;

import io.echocast.io.array.BitReader;
import java.io.IOException;
import java.util.Arrays;

/** GRIB2's CCSDS packing (template 5.42): the adaptive Rice coding of CCSDS 121.0-B. */
final class GribCcsdsPacking implements GribValues.ValueStream {
  private static final int SIGNED = 1;
  private static final int PREDICTED = 8;
  private static final int RESTRICTED = 16;
  private static final int PADDED = 32;

  /** Runs of zero blocks are counted within segments of this many blocks. */
  private static final int SEGMENT = 64;

  private static final int REST_OF_SEGMENT = 5;

  private final BitReader bits;
  private final int width;
  private final int flags;
  private final int interval;
  private final int optionWidth;
  private final long[] block;
  private int at;
  private int blocksDone;
  private int zeroBlocks;
  private long last;

  GribCcsdsPacking(GribSection packing, byte[] data) throws IOException {
    bits = new BitReader(data, 0);
    width = packing.octet(20);
    flags = packing.octet(22);
    block = new long[packing.octet(23)];
    interval = (int) packing.unsigned(24, 2);
    if (block.length < 2 || block.length % 2 != 0 || interval < 1 || (flags & SIGNED) != 0) {
      throw new IOException("An impossible CCSDS packing");
    }
    int narrow = (flags & RESTRICTED) != 0 && width <= 4 ? (width + 1) / 2 : 3;
    optionWidth = width > 16 ? 5 : width > 8 ? 4 : narrow;
    at = block.length;
  }

  @Override
  public void next(double[] into, int count) {
    for (int i = 0; i < count; i++) {
      if (at == block.length) {
        nextBlock();
        at = 0;
      }
      into[i] = (double) block[at++];
    }
  }

  private void nextBlock() {
    if (blocksDone == interval) {
      blocksDone = 0;
      if ((flags & PADDED) != 0) {
        bits.align();
      }
    }
    // An interval's first block begins with a sample that is not a difference.
    int first = blocksDone == 0 && (flags & PREDICTED) != 0 ? 1 : 0;
    Arrays.fill(block, 0);
    if (zeroBlocks > 0) {
      zeroBlocks--;
    } else {
      decode(first);
    }
    blocksDone++;
    for (int i = 0; (flags & PREDICTED) != 0 && i < block.length; i++) {
      last = i < first ? block[i] : nextSample(block[i]);
      block[i] = last;
    }
  }

  private void decode(int first) {
    int option = (int) bits.next(optionWidth);
    if (option == (1 << optionWidth) - 1) {
      for (int i = 0; i < block.length; i++) {
        block[i] = bits.next(width);
      }
      return;
    }
    boolean paired = option == 0 && bits.next(1) == 1;
    block[0] = first == 1 ? bits.next(width) : 0;
    if (paired) {
      for (int i = 0; i < block.length; i += 2) {
        long code = unary();
        long sum = (long) ((Math.sqrt(8.0 * code + 1) - 1) / 2);
        block[i + 1] = code - sum * (sum + 1) / 2;
        block[i] = i < first ? block[i] : sum - block[i + 1];
      }
    } else if (option == 0) {
      int run = (int) unary() + 1;
      int rest = Math.min(interval - blocksDone, SEGMENT - blocksDone % SEGMENT);
      zeroBlocks = (run == REST_OF_SEGMENT ? rest : run > REST_OF_SEGMENT ? run - 1 : run) - 1;
    } else {
      for (int i = first; i < block.length; i++) {
        block[i] = unary() << (option - 1);
      }
      for (int i = first; i < block.length; i++) {
        block[i] += bits.next(option - 1);
      }
    }
  }

  private long unary() {
    long zeros = 0;
    while (bits.next(1) == 0) {
      zeros++;
    }
    return zeros;
  }

  /**
   * The next sample, from the previous one and their difference as CCSDS maps it to a non-negative
   * number.
   */
  private long nextSample(long folded) {
    long most = (1L << width) - 1;
    long room = Math.min(last, most - last);
    if (folded <= 2 * room) {
      return folded % 2 == 0 ? last + folded / 2 : last - (folded + 1) / 2;
    }
    return room == last ? folded : most - folded;
  }
}

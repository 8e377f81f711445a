package io.echocast.io.array;

import java.nio.ByteBuffer;

/** How a file stores one number. */
public enum NumberType {
  I8(1),
  U8(1),
  I16(2),
  U16(2),
  I32(4),
  U32(4),
  I64(8),
  F32(4),
  F64(8);

  public final int size;

  NumberType(int size) {
    this.size = size;
  }

  public static NumberType integer(int size, boolean signed) {
    return switch (size) {
      case 1 -> signed ? I8 : U8;
      case 2 -> signed ? I16 : U16;
      case 4 -> signed ? I32 : U32;
      case 8 -> I64;
      default -> throw new IllegalArgumentException("An integer of " + size + " bytes");
    };
  }

  boolean isFloating() {
    return this == F32 || this == F64;
  }

  public double get(ByteBuffer bytes, int at) {
    return switch (this) {
      case I8 -> bytes.get(at);
      case U8 -> bytes.get(at) & 0xff;
      case I16 -> bytes.getShort(at);
      case U16 -> bytes.getShort(at) & 0xffff;
      case I32 -> bytes.getInt(at);
      case U32 -> (double) Integer.toUnsignedLong(bytes.getInt(at));
      case I64 -> (double) bytes.getLong(at);
      case F32 -> bytes.getFloat(at);
      case F64 -> bytes.getDouble(at);
    };
  }

  /** Converts a run of numbers, with the common types in loops of their own. */
  public void get(ByteBuffer bytes, int at, float[] into, int to, int count) {
    switch (this) {
      case U8 -> {
        for (int i = 0; i < count; i++) {
          into[to + i] = bytes.get(at + i) & 0xff;
        }
      }
      case I16 -> {
        for (int i = 0; i < count; i++) {
          into[to + i] = bytes.getShort(at + 2 * i);
        }
      }
      case F32 -> {
        for (int i = 0; i < count; i++) {
          into[to + i] = bytes.getFloat(at + 4 * i);
        }
      }
      default -> {
        for (int i = 0; i < count; i++) {
          into[to + i] = (float) get(bytes, at + size * i);
        }
      }
    }
  }
}

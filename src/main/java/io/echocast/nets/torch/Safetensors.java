package io.echocast.nets.torch;

import ai.djl.util.Float16Utils;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.echocast.grid.InputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Reads and writes the safetensors format: a length, a JSON header, then little-endian numbers. The
 * format holds no code. DJL's own reader is not used because it trusts the sizes in the header, and
 * those of an imported model may be wrong.
 */
public final class Safetensors {
  /** How a number is stored. */
  public enum Precision {
    F16(2),
    F32(4);

    private final int bytes;

    Precision(int bytes) {
      this.bytes = bytes;
    }
  }

  private record Entry(
      Precision dtype, List<Long> shape, @JsonProperty("data_offsets") List<Long> offsets) {}

  private Safetensors() {}

  /** The bytes of a file with these weights. */
  public static byte[] encode(WeightSet weights, Precision precision) {
    SortedMap<String, Entry> entries = new TreeMap<>();
    long end = 0;
    for (Map.Entry<String, WeightSet.Tensor> entry : weights.tensors().entrySet()) {
      long start = end;
      end += (long) entry.getValue().values().length * precision.bytes;
      entries.put(
          entry.getKey(), new Entry(precision, entry.getValue().shape(), List.of(start, end)));
    }
    byte[] header = JsonMapper.shared().writeValueAsBytes(entries);
    ByteBuffer file =
        ByteBuffer.allocate(Math.toIntExact(Long.BYTES + end + header.length))
            .order(ByteOrder.LITTLE_ENDIAN);
    file.putLong(header.length).put(header);
    for (WeightSet.Tensor tensor : weights.tensors().values()) {
      for (float value : tensor.values()) {
        if (precision == Precision.F16) {
          file.putShort(Float16Utils.floatToHalf(value));
        } else {
          file.putFloat(value);
        }
      }
    }
    return file.array();
  }

  /**
   * The weights in a file's bytes. Throws if it is damaged or holds a number that is not finite.
   */
  public static WeightSet decode(byte[] bytes) {
    ByteBuffer file = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    long length = bytes.length < Long.BYTES ? -1 : file.getLong();
    if (length < 0 || length > file.remaining()) {
      throw new InputException("The weights are not a whole safetensors file.");
    }
    int body = Long.BYTES + (int) length;
    SortedMap<String, WeightSet.Tensor> tensors = new TreeMap<>();
    long room = (long) bytes.length - body;
    try {
      for (Map.Entry<String, JsonNode> property :
          JsonMapper.shared().readTree(bytes, Long.BYTES, (int) length).properties()) {
        if (!property.getKey().equals("__metadata__")) {
          Entry entry = JsonMapper.shared().treeToValue(property.getValue(), Entry.class);
          float[] values =
              read(
                  property.getKey(),
                  entry,
                  file.slice(body, bytes.length - body).order(ByteOrder.LITTLE_ENDIAN),
                  room);
          room -= (long) values.length * entry.dtype.bytes;
          tensors.put(property.getKey(), new WeightSet.Tensor(entry.shape, values));
        }
      }
    } catch (JacksonException | ArithmeticException e) {
      throw new InputException("The weights' safetensors header is damaged.", e);
    }
    return new WeightSet(tensors);
  }

  private static float[] read(String name, Entry entry, ByteBuffer body, long room) {
    if (entry == null
        || entry.dtype == null
        || entry.shape == null
        || entry.offsets == null
        || entry.offsets.size() != 2
        || entry.shape.contains(null)
        || entry.offsets.contains(null)) {
      throw new InputException("The weights' header does not describe '" + name + "' fully.");
    }
    long size = entry.shape.stream().reduce((long) entry.dtype.bytes, Math::multiplyExact);
    long start = entry.offsets.get(0);
    if (size < 0
        || size > room
        || start < 0
        || start > body.limit() - size
        || entry.offsets.get(1) != start + size) {
      throw new InputException("The weights file is cut off or damaged at '" + name + "'.");
    }
    body.position((int) start);
    float[] values = new float[(int) size / entry.dtype.bytes];
    for (int i = 0; i < values.length; i++) {
      values[i] =
          entry.dtype == Precision.F16
              ? Float16Utils.halfToFloat(body.getShort())
              : body.getFloat();
      if (!Float.isFinite(values[i])) {
        throw new InputException("The weights '" + name + "' hold a number that is not finite.");
      }
    }
    return values;
  }
}

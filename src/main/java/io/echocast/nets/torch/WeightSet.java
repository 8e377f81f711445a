package io.echocast.nets.torch;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A network's weights as named arrays in Java memory, as they are saved and loaded. Names are paths
 * joined by dots.
 */
public record WeightSet(SortedMap<String, Tensor> tensors) {
  /** No weights. */
  public static final WeightSet EMPTY = new WeightSet(new TreeMap<>());

  /** An array in row-major order, and its shape. */
  public record Tensor(List<Long> shape, float[] values) {}

  public WeightSet {
    tensors = Collections.unmodifiableSortedMap(tensors);
  }

  /** The weights whose names start with this prefix, with the prefix removed. */
  public WeightSet part(String name) {
    SortedMap<String, Tensor> part = new TreeMap<>();
    tensors
        .subMap(name + ".", name + "/")
        .forEach((key, tensor) -> part.put(key.substring(name.length() + 1), tensor));
    return new WeightSet(part);
  }

  /** These weights and those of {@code part}, whose names get the given prefix. */
  public WeightSet with(String name, WeightSet part) {
    SortedMap<String, Tensor> all = new TreeMap<>(tensors);
    part.tensors.forEach((key, tensor) -> all.put(name + "." + key, tensor));
    return new WeightSet(all);
  }

  /** These weights plus {@code factor} times those of the same names in {@code other}. */
  public WeightSet plus(float factor, WeightSet other) {
    SortedMap<String, Tensor> sum = new TreeMap<>(tensors);
    for (Map.Entry<String, Tensor> entry : other.tensors.entrySet()) {
      Tensor own = tensors.get(entry.getKey());
      float[] added = entry.getValue().values();
      float[] values = own == null ? new float[added.length] : own.values().clone();
      for (int i = 0; i < values.length; i++) {
        values[i] += factor * added[i];
      }
      sum.put(entry.getKey(), new Tensor(entry.getValue().shape(), values));
    }
    return new WeightSet(sum);
  }

  /** How many numbers there are. */
  public long size() {
    return tensors.values().stream().mapToLong(tensor -> tensor.values().length).sum();
  }

  public boolean isEmpty() {
    return tensors.isEmpty();
  }

  /** These weights, with those of {@code newer} in place of any of the same names. */
  public WeightSet replacing(WeightSet newer) {
    SortedMap<String, Tensor> all = new TreeMap<>(tensors);
    all.putAll(newer.tensors);
    return new WeightSet(all);
  }
}

package io.echocast.nets.mrdcgan;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import io.echocast.grid.Field;
import io.echocast.nets.torch.Torch;
import java.util.List;
import java.util.function.Function;

/** Moves lists of fields into PyTorch arrays and back. */
public final class Planes {
  private Planes() {}

  /** The planes of each example, which all have one size, as [examples, planes, rows, columns]. */
  public static <T> NDArray stack(
      NDManager scope, List<T> examples, Function<T, List<Field>> planes) {
    List<Field> all = examples.stream().flatMap(each -> planes.apply(each).stream()).toList();
    return Torch.array(
        scope,
        all.stream().map(Field::values).toList(),
        examples.size(),
        all.size() / examples.size(),
        all.get(0).rows(),
        all.get(0).columns());
  }

  /** The numbers of each example, as [examples, numbers, 1, 1]. */
  public static <T> NDArray numbers(NDManager scope, List<T> examples, Function<T, float[]> of) {
    List<float[]> all = examples.stream().map(of).toList();
    return Torch.array(scope, all, all.size(), all.get(0).length, 1, 1);
  }

  /** Every plane of an array whose last two axes are rows and columns. */
  public static List<Field> split(NDArray array) {
    int axes = array.getShape().dimension();
    int rows = (int) array.getShape().get(axes - 2);
    int columns = (int) array.getShape().get(axes - 1);
    return Torch.values(array, rows * columns).stream()
        .map(plane -> new Field(rows, columns, plane))
        .toList();
  }
}

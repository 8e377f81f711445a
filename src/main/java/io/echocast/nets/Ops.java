package io.echocast.nets;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.pytorch.engine.PtNDManager;
import ai.djl.pytorch.engine.PtSymbolBlock;
import ai.djl.pytorch.jni.IValueUtils;
import ai.djl.pytorch.jni.JniUtils;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * The operators that DJL lacks, or gets wrong under autograd. They are the methods of the
 * TorchScript module in {@code ops.torchscript}, and need no Python.
 */
final class Ops {
  private static final NDManager HOME = Torch.scope().newSubManager(Device.cpu());
  private static final PtSymbolBlock MODULE = load();
  private static final Map<String, NDArray> METHODS = new ConcurrentHashMap<>();
  private static final Map<Float, NDArray> CONSTANTS = new ConcurrentHashMap<>();

  private Ops() {}

  /** Calls a method with one result, which belongs to the first argument's manager. */
  static NDArray apply(String method, NDArray... arguments) {
    return call(arguments[0].getManager(), method, arguments).head();
  }

  /** Calls a method. Its results belong to {@code scope}. */
  static NDList call(NDManager scope, String method, NDArray... arguments) {
    NDList inputs = new NDList(arguments);
    inputs.add(METHODS.computeIfAbsent(method, Ops::selector));
    NDList results = IValueUtils.forward(MODULE, inputs, true);
    if (!scope.equals(arguments[0].getManager())) {
      results.attach(scope);
    }
    return results;
  }

  /** Calls a method that takes one array and then lists of arrays that this thread owns. */
  static NDList callOnLists(String method, NDArray first, List<List<NDArray>> lists) {
    NDList inputs = new NDList(first);
    for (int k = 0; k < lists.size(); k++) {
      for (NDArray array : lists.get(k)) {
        // DJL gathers arrays of one such name into a list.
        array.setName("list" + k + "[]");
        inputs.add(array);
      }
    }
    try {
      return call(first.getManager(), method, inputs.toArray(NDArray[]::new));
    } finally {
      inputs.forEach(array -> array.setName(null));
    }
  }

  static NDArray channels(NDArray x, int first, int count) {
    return apply("channels", x, constant(first), constant(count));
  }

  /** Block means. */
  static NDArray pool(NDArray x, int factor) {
    return apply("pool", x, constant(factor));
  }

  static NDArray leaky(NDArray x) {
    return apply("leaky", x);
  }

  /** The product with one of a few fixed numbers. DJL's own can give a wrong gradient. */
  static NDArray scaled(NDArray x, float factor) {
    return apply("scaled", x, constant(factor));
  }

  /** A number as an argument. It is kept for good, so this is for a few fixed values only. */
  static NDArray constant(float value) {
    return CONSTANTS.computeIfAbsent(value, key -> HOME.create(key.floatValue()));
  }

  private static NDArray selector(String method) {
    NDArray selector = HOME.create(0f);
    selector.setName("module_method:" + method);
    return selector;
  }

  private static PtSymbolBlock load() {
    try (InputStream source =
        Objects.requireNonNull(Ops.class.getResourceAsStream("ops.torchscript"))) {
      Path file = Files.createTempFile("echocast-ops", ".pt");
      try {
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
          put(zip, "version", "3\n");
          put(
              zip,
              "code/__torch__.py",
              new String(source.readAllBytes(), StandardCharsets.ISO_8859_1));
          // Two pickles: an empty tuple, and an Ops object whose "training" is false.
          put(zip, "constants.pkl", "\200\2).");
          put(zip, "data.pkl", "\200\2c__torch__\nOps\n)\201}(X\10\0\0\0training\211ub.");
        }
        return JniUtils.loadModule(
            (PtNDManager) HOME, file, false, new String[0], new String[0], true);
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write the network's operators to a temporary file", e);
    }
  }

  private static void put(ZipOutputStream zip, String name, String bytes) throws IOException {
    zip.putNextEntry(new ZipEntry("ops/" + name));
    zip.write(bytes.getBytes(StandardCharsets.ISO_8859_1));
  }
}

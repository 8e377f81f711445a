package io.echocast.nets.torch;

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
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** A TorchScript module, made at start-up from its source in a resource. It needs no Python. */
public final class Script {
  private static final NDManager HOME = Torch.hostScope();
  private static final Map<String, NDArray> METHODS = new ConcurrentHashMap<>();

  private final PtSymbolBlock module;

  /** Throws {@link ai.djl.engine.EngineException} if this PyTorch lacks one of its operators. */
  public Script(String name) {
    module = load(name + ".torchscript");
  }

  /** Calls a method with one result, which belongs to the first argument's manager. */
  public NDArray apply(String method, NDArray... arguments) {
    return call(arguments[0].getManager(), method, arguments).head();
  }

  /** Calls a method. Its results belong to {@code scope}. */
  public NDList call(NDManager scope, String method, NDArray... arguments) {
    NDList inputs = new NDList(arguments);
    inputs.add(METHODS.computeIfAbsent(method, Script::selector));
    NDList results = IValueUtils.forward(module, inputs, true);
    if (!scope.equals(arguments[0].getManager())) {
      results.attach(scope);
    }
    return results;
  }

  private static NDArray selector(String method) {
    NDArray selector = HOME.create(0f);
    selector.setName("module_method:" + method);
    return selector;
  }

  private static PtSymbolBlock load(String resource) {
    try (InputStream source = Objects.requireNonNull(Script.class.getResourceAsStream(resource))) {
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

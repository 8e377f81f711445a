package io.echocast.nets.torch;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrays;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.index.NDIndex;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Copies one tile's inputs to the device and its results back. On a GPU all inputs go in one
 * transfer, and all results in another. The CPU needs no transfer, so there each input is computed
 * only when it is needed, and is used while it is still in the processor's cache.
 */
public final class DeviceTransfer implements AutoCloseable {
  /** The number of transfers that this process has made, in either direction. */
  public static final LongAdder TRANSFERS = new LongAdder();

  /** Gives a flat array on the device, which belongs to the given manager. */
  public interface DeviceArray extends Function<NDManager, NDArray> {}

  private record Result(NDArray flat, Consumer<FloatBuffer> taker) {}

  private final Hardware hardware;
  private final NDManager host = Torch.hostScope();
  private final List<Result> results = new ArrayList<>();

  public DeviceTransfer(Hardware hardware) {
    this.hardware = hardware;
  }

  /**
   * Sends inputs to the device. Each part supplies a list of planes, which are concatenated into
   * one flat array.
   */
  public List<DeviceArray> in(List<Supplier<List<float[]>>> parts) {
    if (!hardware.isApart()) {
      return parts.stream().<DeviceArray>map(part -> scope -> flat(scope, part.get())).toList();
    }
    List<List<float[]>> made = InferenceThreads.all(parts);
    NDArray all;
    try (NDArray packed = flat(host, made.stream().flatMap(List::stream).toList())) {
      all = transfer(packed, hardware.device());
    }
    List<DeviceArray> arrived = new ArrayList<>();
    long offset = 0;
    for (List<float[]> part : made) {
      long from = offset;
      long to = from + size(part);
      arrived.add(scope -> all.get(scope, new NDIndex().addSliceDim(from, to)));
      offset = to;
    }
    return arrived;
  }

  /**
   * Passes a flat float32 array to the consumer: at once on the CPU, otherwise in {@link #finish}.
   */
  public void out(NDArray flat, Consumer<FloatBuffer> taker) {
    if (!hardware.isApart()) {
      taker.accept(flat.toByteBuffer(true).asFloatBuffer());
      return;
    }
    flat.attach(host);
    synchronized (results) {
      results.add(new Result(flat, taker));
    }
  }

  /** Copies back the results that are still on the device, and waits for their consumers. */
  public void finish() {
    if (results.isEmpty()) {
      return;
    }
    NDArray all = NDArrays.concat(new NDList(results.stream().map(Result::flat).toList()));
    FloatBuffer values = transfer(all, Device.cpu()).toByteBuffer(true).asFloatBuffer();
    List<Supplier<Result>> deliveries = new ArrayList<>();
    int offset = 0;
    for (Result result : results) {
      FloatBuffer part = values.slice(offset, Math.toIntExact(result.flat.size()));
      offset += part.remaining();
      deliveries.add(
          () -> {
            result.taker.accept(part);
            return result;
          });
    }
    InferenceThreads.all(deliveries);
  }

  @Override
  public void close() {
    host.close();
  }

  private NDArray transfer(NDArray array, Device device) {
    TRANSFERS.increment();
    NDArray copy = array.toDevice(device, true);
    copy.attach(host);
    return copy;
  }

  private static NDArray flat(NDManager scope, List<float[]> planes) {
    return Torch.array(scope, planes, size(planes));
  }

  private static long size(List<float[]> planes) {
    return planes.stream().mapToLong(plane -> plane.length).sum();
  }
}

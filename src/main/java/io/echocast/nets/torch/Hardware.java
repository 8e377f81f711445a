package io.echocast.nets.torch;

import ai.djl.Device;
import ai.djl.ndarray.NDManager;
import ai.djl.util.cuda.CudaUtils;
import io.echocast.grid.InputException;
import java.util.Locale;
import java.util.OptionalLong;

/** Where networks run, and in which precision MR-DCGAN forecasts there. */
public final class Hardware {
  /** A floating-point type, with PyTorch's code for it. */
  public enum Precision {
    FLOAT32(6),
    FLOAT16(5),
    BFLOAT16(15);

    public final int code;

    Precision(int code) {
      this.code = code;
    }
  }

  private final Device device;
  private final Precision precision;
  private final boolean apart;

  /**
   * With {@code apart}, the device has its own memory, as a GPU does, so each tile's data is copied
   * there and back.
   */
  public Hardware(Device device, Precision precision, boolean apart) {
    this.device = device;
    this.precision = precision;
    this.apart = apart;
  }

  /**
   * Reads the settings. Throws {@link InputException} for a value that is not one of these, or a
   * GPU that is not there.
   *
   * @param device {@code auto}, {@code cpu}, {@code gpu} or {@code gpu:N}
   * @param precision {@code full}, {@code half}, or {@code auto}, which is half on a GPU alone
   */
  public static Hardware of(String device, String precision) {
    Device chosen = device(device.strip().toLowerCase(Locale.ROOT), Torch.gpus());
    Precision half = chosen.isGpu() ? Precision.FLOAT16 : Precision.BFLOAT16;
    return new Hardware(
        chosen,
        switch (precision.strip().toLowerCase(Locale.ROOT)) {
          case "auto", "" -> chosen.isGpu() ? half : Precision.FLOAT32;
          case "full" -> Precision.FLOAT32;
          case "half" -> half;
          default ->
              throw new InputException(
                  "echocast.precision is '" + precision + "'. Use auto, full or half.");
        },
        chosen.isGpu());
  }

  /** The device that a setting names, given the number of GPUs in the machine. */
  public static Device device(String setting, int gpus) {
    if (setting.equals("auto") || setting.isEmpty()) {
      return gpus > 0 ? Device.gpu(0) : Device.cpu();
    }
    if (setting.equals("cpu")) {
      return Device.cpu();
    }
    if (!setting.matches("gpu(:\\d{1,3})?")) {
      throw new InputException(
          "echocast.device is '" + setting + "'. Use auto, cpu, gpu, or gpu:N counted from 0.");
    }
    int index = setting.equals("gpu") ? 0 : Integer.parseInt(setting.substring(4));
    if (gpus == 0) {
      throw new InputException(
          ("echocast.device asks for '%s', but PyTorch finds no GPU. It needs an NVIDIA card with its"
                  + " driver, and PyTorch for CUDA 12.8 in PYTORCH_LIBRARY_PATH, as in the image's cuda"
                  + " target. Set echocast.device=cpu to run without one.")
              .formatted(setting));
    }
    if (index >= gpus) {
      throw new InputException(
          "echocast.device asks for '%s', but the last GPU here is gpu:%d."
              .formatted(setting, gpus - 1));
    }
    return Device.gpu(index);
  }

  /** The device's name, such as {@code cpu} or {@code gpu(0)}. */
  public String name() {
    return device.isGpu() ? device.toString() : "cpu";
  }

  /** {@code float32}, {@code float16} or {@code bfloat16}. */
  public String precisionName() {
    return precision.name().toLowerCase(Locale.ROOT);
  }

  /** The size of the GPU's memory in bytes. Empty for the CPU. */
  public OptionalLong memory() {
    return device.isGpu()
        ? OptionalLong.of(CudaUtils.getGpuMemory(device).getMax())
        : OptionalLong.empty();
  }

  public Device device() {
    return device;
  }

  public Precision precision() {
    return precision;
  }

  public boolean isApart() {
    return apart;
  }

  /** A manager on the device. The caller closes it. */
  public NDManager scope() {
    return Torch.scope(device);
  }
}

package io.echocast.web;

import io.echocast.nets.torch.Hardware;
import io.echocast.nets.torch.Torch;
import org.springframework.context.ConfigurableApplicationContext;

/** Puts the networks where {@code echocast.device} says, before any is loaded. */
final class HardwareSettings {
  private static final String AUTO = "auto";

  private HardwareSettings() {}

  /**
   * Fails the start if the device is missing or cannot be used. With the default settings it does
   * not wait for PyTorch to load.
   */
  static void apply(ConfigurableApplicationContext context) {
    String device = context.getEnvironment().getProperty("echocast.device", AUTO);
    String precision = context.getEnvironment().getProperty("echocast.precision", AUTO);
    if (!device.equals(AUTO) || !precision.equals(AUTO)) {
      Hardware hardware = Hardware.of(device, precision);
      hardware.requireUsable();
      Torch.use(hardware);
    }
  }
}

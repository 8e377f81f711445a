package io.echocast.io.basedata;

import io.echocast.grid.InputException;
import io.echocast.io.format.Raster;
import io.echocast.io.format.VolumeFile.Moment;
import java.nio.ByteBuffer;
import java.time.Instant;

/**
 * One quantity along one ray, as it is stored.
 *
 * @param azimuth in degrees, as is {@code elevation}
 * @param codes the gates' unsigned numbers
 */
record Ray(Layout layout, Instant time, double azimuth, double elevation, ByteBuffer codes) {
  /**
   * What the rays of one sweep share. A gate's value is (code - offset) / scale. Code 0 is no echo,
   * and the others under {@code firstValue} are no data, such as a folded range.
   *
   * @param sweep the sweep's number in the file
   * @param firstGate the range of its centre, in metres
   * @param bytes of one code: 1 or 2
   */
  record Layout(
      int sweep,
      Moment moment,
      double firstGate,
      double gateLength,
      int bytes,
      double scale,
      double offset,
      int firstValue) {
    Layout {
      if ((bytes != 1 && bytes != 2) || scale == 0 || !Double.isFinite(scale + offset)) {
        throw new InputException(
            "A ray has an impossible scale or word size. Fetch or write the file again.");
      }
    }

    float value(int code) {
      if (code < firstValue) {
        return code == 0 ? Raster.NO_ECHO : Float.NaN;
      }
      return (float) ((code - offset) / scale);
    }
  }
}

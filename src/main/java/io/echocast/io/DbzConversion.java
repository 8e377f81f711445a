package io.echocast.io;

import io.echocast.grid.Frame;
import io.echocast.grid.InputException;
import io.echocast.io.format.RadarUnit;
import io.echocast.io.format.Raster;
import io.echocast.io.format.ReadContext;
import java.time.Duration;

/** Turns a radar file's decoded values into the product's: dBZ from 0 to 70, or no data. */
final class DbzConversion {
  /** Beyond these, a value is a code for no data that the file did not declare. */
  private static final float LEAST_DBZ = -900;

  private static final float MOST_DBZ = 150;
  private static final float MOST_MM_PER_HOUR = 9000;

  /** Weather does not echo this strongly, though a spike of clutter may. */
  private static final float UNEARTHLY_DBZ = 90;

  private DbzConversion() {}

  /**
   * Converts in place to dBZ or mm/h, unclipped.
   *
   * @param period the time that an accumulation covers
   */
  static void toPhysical(float[] values, RadarUnit unit, Duration period, ReadContext context) {
    float factor = (float) unit.factor();
    if (unit.quantity() == RadarUnit.Quantity.ACCUMULATION) {
      factor *= 3600f / period.toSeconds();
    }
    boolean dbz = unit.quantity() == RadarUnit.Quantity.REFLECTIVITY;
    boolean linear = unit.quantity() == RadarUnit.Quantity.LINEAR_REFLECTIVITY;
    float least = dbz ? LEAST_DBZ : -0.05f;
    float most = dbz ? MOST_DBZ : linear ? (float) Math.pow(10, MOST_DBZ / 10) : MOST_MM_PER_HOUR;
    float missing = context.options().missingIsDry() ? Raster.NO_ECHO : Float.NaN;
    int codes = 0;
    for (int i = 0; i < values.length; i++) {
      float value = values[i] * factor;
      if (value > least && value < most) {
        values[i] = linear ? (float) (10 * Math.log10(Math.max(0, value))) : value;
      } else if (value != Raster.NO_ECHO) {
        codes += Float.isNaN(value) ? 0 : 1;
        values[i] = missing;
      }
    }
    if (codes > 0) {
      context.warn(
          "Some radar values are impossible, and are taken as codes for missing. Declare the"
              + " file's fill value, and check its scale and units.");
    }
  }

  /** Converts in place what {@link #toPhysical} left. */
  static void toClippedDbz(float[] values, RadarUnit unit, ReadContext context) {
    if (!unit.isReflectivity()) {
      double[] law = context.options().zr();
      float base = (float) (10 * Math.log10(law[0]));
      for (int i = 0; i < values.length; i++) {
        if (values[i] > 0) {
          values[i] = base + (float) (10 * law[1] * Math.log10(values[i]));
        }
      }
    }
    int missing = 0;
    int echo = 0;
    int unearthly = 0;
    for (int i = 0; i < values.length; i++) {
      float value = values[i];
      missing += Float.isNaN(value) ? 1 : 0;
      echo += value > 0 ? 1 : 0;
      unearthly += value > UNEARTHLY_DBZ ? 1 : 0;
      values[i] = value <= 0 ? 0 : value > Frame.MAX_DBZ ? Frame.MAX_DBZ : value;
    }
    if (unearthly > 50 && unearthly > 0.1 * echo) {
      throw new InputException(
          "Much of its echo is above 90 dBZ, which no weather gives. The values may be raw counts:"
              + " write the file with its scale, offset and fill value, or set units.");
    }
    if (echo > 0 && missing > echo && missing + echo == values.length) {
      context.warn(
          "The radar has no dry cell and is mostly missing. If the file stores no echo as missing,"
              + " set missing=no-echo: otherwise echo is not forecast beyond where it is now.");
    }
  }
}

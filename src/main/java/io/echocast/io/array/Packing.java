package io.echocast.io.array;

import io.echocast.grid.InputException;
import io.echocast.io.format.Attributes;
import io.echocast.io.format.Raster;
import java.util.stream.DoubleStream;

/**
 * How stored numbers stand for values: value = raw * scale + offset, apart from special codes.
 *
 * @param noData the raw codes that become NaN, as do raw numbers outside {@code least} to {@code
 *     most}
 * @param noEcho the raw codes that become {@link Raster#NO_ECHO}
 * @param wrap what to add to a negative raw number, which was unsigned; else 0
 */
public record Packing(
    double scale,
    double offset,
    double[] noData,
    double[] noEcho,
    double least,
    double most,
    double wrap) {
  public Packing {
    if (scale == 0 || !Double.isFinite(scale + offset)) {
      throw new InputException(
          "Its scale is "
              + scale
              + " and its offset "
              + offset
              + ". Write it again with sound ones.");
    }
  }

  public static Packing of(double scale, double offset, double[] noData, double[] noEcho) {
    return new Packing(scale, offset, noData, noEcho, -Double.MAX_VALUE, Double.MAX_VALUE, 0);
  }

  /** The packing that the attributes of the CF conventions give. */
  public static Packing cf(Attributes attributes, NumberType type) {
    boolean unsigned = attributes.text("_Unsigned").equalsIgnoreCase("true");
    double wrap =
        switch (type) {
          case I8, I16, I32 -> unsigned ? Math.pow(256, type.size) : 0;
          case U8, U16, U32 -> Math.pow(256, type.size);
          default -> 0;
        };
    double scale = attributes.number("scale_factor").orElse(1);
    double offset = attributes.number("add_offset").orElse(0);
    DoubleStream fill =
        attributes.has("_FillValue")
            ? DoubleStream.of(attributes.numbers("_FillValue"))
            : defaultFill(type);
    double[] noData =
        DoubleStream.concat(fill, DoubleStream.of(attributes.numbers("missing_value")))
            .map(code -> code < 0 ? code + wrap : code)
            .toArray();
    double[] range = attributes.numbers("valid_range");
    double least = range.length == 2 ? range[0] : attributes.number("valid_min").orElse(Double.NaN);
    double most = range.length == 2 ? range[1] : attributes.number("valid_max").orElse(Double.NaN);
    if (!type.isFloating()
        && (attributes.isFloating("valid_range")
            || attributes.isFloating("valid_min")
            || attributes.isFloating("valid_max"))) {
      // A floating-point range on an integer variable refers to the unpacked values.
      double low = ((scale > 0 ? least : most) - offset) / scale - 0.01;
      most = ((scale > 0 ? most : least) - offset) / scale + 0.01;
      least = low;
    } else if (unsigned) {
      least += least < 0 ? wrap : 0;
      most += most < 0 ? wrap : 0;
    }
    return new Packing(
        scale,
        offset,
        noData,
        attributes.numbers(attributes.has("_Undetect") ? "_Undetect" : "undetect"),
        Double.isNaN(least) ? -Double.MAX_VALUE : least,
        Double.isNaN(most) ? Double.MAX_VALUE : most,
        wrap);
  }

  /** What NetCDF leaves in cells that were never written. Bytes have no such value. */
  private static DoubleStream defaultFill(NumberType type) {
    return switch (type) {
      case I8, U8 -> DoubleStream.empty();
      case I16 -> DoubleStream.of(-32767);
      case U16 -> DoubleStream.of(65535);
      case I32 -> DoubleStream.of(-2147483647);
      case U32 -> DoubleStream.of(4294967295.0);
      case I64 -> DoubleStream.of(-0x1p63);
      case F32, F64 -> DoubleStream.of(9.969209968386869e36);
    };
  }

  /** This packing followed by a change of unit: value * factor + shift. */
  public Packing then(double factor, double shift) {
    return new Packing(scale * factor, offset * factor + shift, noData, noEcho, least, most, wrap);
  }

  /** Unpacks in place. Codes are compared in single precision, which the raw numbers are in. */
  public float[] unpack(float[] values) {
    float low = (float) least;
    float high = (float) most;
    if (wrap == 0 && noData.length <= 1 && noEcho.length == 0) {
      // The usual case gets a loop without inner ones.
      float fill = noData.length == 0 ? Float.NaN : (float) noData[0];
      for (int i = 0; i < values.length; i++) {
        float raw = values[i];
        values[i] =
            raw != fill && raw >= low && raw <= high ? (float) (raw * scale + offset) : Float.NaN;
      }
      return values;
    }
    for (int i = 0; i < values.length; i++) {
      float raw = values[i] < 0 ? (float) (values[i] + wrap) : values[i];
      if (isOneOf(noData, raw)) {
        values[i] = Float.NaN;
      } else if (isOneOf(noEcho, raw)) {
        values[i] = Raster.NO_ECHO;
      } else {
        values[i] = raw >= low && raw <= high ? (float) (raw * scale + offset) : Float.NaN;
      }
    }
    return values;
  }

  /** Unpacks coordinates in place. */
  public double[] unpack(double[] values) {
    for (int i = 0; i < values.length; i++) {
      double raw = values[i] < 0 ? values[i] + wrap : values[i];
      values[i] = isOneOf(noData, (float) raw) ? Double.NaN : raw * scale + offset;
    }
    return values;
  }

  private static boolean isOneOf(double[] codes, float raw) {
    for (double code : codes) {
      if ((float) code == raw) {
        return true;
      }
    }
    return false;
  }
}

package io.echocast.io;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Formats that are recognised but not read, so that a refusal can name them and give advice. */
final class UnreadFormats {
  private record Known(String name, Pattern signature, String advice) {
    Known(String name, String signature, String advice) {
      this(name, Pattern.compile(signature, Pattern.DOTALL), advice);
    }
  }

  private static final String FROM_PICTURE =
      "If its pixels are linear in dBZ, give it a place and a scale, with your own numbers: gdal_translate -a_srs EPSG:3067 -a_ullr WEST NORTH EAST SOUTH -a_scale 0.5 -a_offset -32 -a_nodata 255 IN radar_202407011200.tif. If it shows colour classes, ask its provider for the values.";

  private static final String FROM_VENDOR =
      "No way to convert it has been tried. Ask its provider for ODIM HDF5, CfRadial 1, CF NetCDF or GeoTIFF.";
  private static final String UNPACK = "Unpack it, or pack it as " + Compression.NAMES + ".";

  private static final List<Known> ALL =
      List.of(
          // A Fortran record of 512 bytes.
          new Known(
              "a Met Office Nimrod file",
              "\\x00\\x00\\x02\\x00.{512}\\x00\\x00\\x02\\x00",
              FROM_VENDOR),
          // The structure identifiers of a product header and of its configuration.
          new Known("a Vaisala IRIS (Sigmet) file", "\\x1b\\x00.{10}\\x1a\\x00", FROM_VENDOR),
          new Known(
              "a Leonardo Rainbow file",
              "\\s*(<\\?xml[^>]*>\\s*)?<(volume|product)\\s[^>]*(version|datetime)=",
              FROM_VENDOR),
          new Known("CINRAD phased-array base data", "RSTM.{4}\\x10\\x00\\x00\\x00", FROM_VENDOR),
          new Known("a CINRAD PUP product", "RSTM.{4}\\x02\\x00\\x00\\x00", FROM_VENDOR),
          // The product's code, a divider of -1, and the code again.
          new Known(
              "a CINRAD PUP or NEXRAD Level III product",
              "(.{0,60}\\r\\r\\n)?(\\x00[^\\x00]).{16}\\xff\\xff.{10}\\2",
              FROM_VENDOR),
          new Known("a BUFR message", "(.{0,60}\\r\\r\\n)?BUFR...[\\x02-\\x04]", FROM_VENDOR),
          new Known("a PGM picture", "P[25]\\s+[#\\d]", FROM_PICTURE),
          new Known("a GIF picture", "GIF8[79]a", FROM_PICTURE),
          new Known("a PNG picture", "\\x89PNG", FROM_PICTURE),
          new Known("compressed with Zstandard", "\\x28\\xb5\\x2f\\xfd", UNPACK),
          new Known("a 7z archive", "7z\\xbc\\xaf", UNPACK),
          new Known("a RAR archive", "Rar!\\x1a\\x07", UNPACK));

  private UnreadFormats() {}

  /** The message for a file that starts with {@code head}, if it is in one of these formats. */
  static Optional<String> refusal(String head) {
    return ALL.stream()
        .filter(known -> known.signature().matcher(head).lookingAt())
        .findFirst()
        .map(known -> "It is " + known.name() + ", a format that is not read. " + known.advice());
  }
}

package io.echocast.io.tiff;

import static io.echocast.io.tiff.TiffDirectory.GDAL_METADATA;
import static io.echocast.io.tiff.TiffDirectory.GDAL_NO_DATA;
import static io.echocast.io.tiff.TiffDirectory.SAMPLE_FORMAT;

import io.echocast.io.array.Packing;
import io.echocast.io.format.Attributes;
import io.echocast.io.format.ReadContext;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The metadata that GDAL keeps in a TIFF tag, for the file and for each band, and the scale in it.
 */
final class GdalMetadata {
  /** Marks the items that GDAL writes for a band's own scale and offset. */
  private static final String ROLE = "role:";

  private static final Pattern ITEM =
      Pattern.compile("<Item name=\"([^\"<]{0,200})\"([^<>]{0,500})>([^<]{0,2000})</Item>");
  private static final Pattern PROPERTY = Pattern.compile("(sample|role|unit)=\"([^\"]*)\"");

  final Attributes global = new Attributes();

  private final Map<String, Attributes> perBand = new HashMap<>();
  private final TiffDirectory tags;
  private final ReadContext context;

  GdalMetadata(TiffDirectory tags, ReadContext context) {
    this.tags = tags;
    this.context = context;
    parse();
  }

  Attributes band(int band) {
    return perBand.getOrDefault(Integer.toString(band), new Attributes());
  }

  Packing packing(Attributes band) {
    double declared = Attributes.parseNumber(tags.text(GDAL_NO_DATA));
    if (scale(band).isEmpty() && band.number("scale_factor").orElse(1) != 1) {
      context.warn(
          "The GeoTIFF's scale_factor is left over from the file that it was made from, and is not applied again.");
    } else if (!band.has(ROLE + "scale") && scale(band).orElse(1) != 1 && isFloating()) {
      context.warn(
          "The GeoTIFF holds floating-point numbers, and the gain or scale in its metadata is applied to them. Remove that item if they are scaled already.");
    }
    return Packing.of(
        scale(band).orElse(1),
        band.has(ROLE + "offset") || !isCfPackingStale(band)
            ? band.number(ROLE + "offset", "offset", "add_offset").orElse(0)
            : band.number("offset").orElse(0),
        new double[] {declared, band.number("nodata").orElse(declared)},
        band.numbers("undetect"));
  }

  OptionalDouble scale(Attributes band) {
    return isCfPackingStale(band)
        ? band.number(ROLE + "scale", "scale", "gain")
        : band.number(ROLE + "scale", "scale", "gain", "scale_factor");
  }

  /**
   * GDAL copies a NetCDF variable's scale_factor and add_offset as plain metadata, and leaves them
   * there when it unscales the values. While they still apply, they are the band's own scale too.
   */
  private boolean isCfPackingStale(Attributes band) {
    return band.has("NETCDF_VARNAME") || isFloating();
  }

  private boolean isFloating() {
    return tags.integer(SAMPLE_FORMAT, 1) == 3;
  }

  /** Collects GDAL's items. Some producers nest a second, escaped list of them in one. */
  private void parse() {
    String xml = tags.text(GDAL_METADATA);
    for (int depth = 0; depth < 3; depth++) {
      xml =
          xml.replace("&lt;", "<")
              .replace("&gt;", ">")
              .replace("&quot;", "\"")
              .replace("&amp;", "&");
    }
    for (Matcher item = ITEM.matcher(xml); item.find(); ) {
      Map<String, String> properties = new HashMap<>();
      for (Matcher property = PROPERTY.matcher(item.group(2)); property.find(); ) {
        properties.put(property.group(1), property.group(2));
      }
      String sample = properties.get("sample");
      Attributes into =
          sample == null ? global : perBand.computeIfAbsent(sample, unused -> new Attributes());
      String name = item.group(1).replace("NC_GLOBAL#", "").replace(' ', '_');
      String role = properties.getOrDefault("role", "");
      into.put(
          role.matches("scale|offset") ? ROLE + role : role.isEmpty() ? name : role, item.group(3));
      if (name.equalsIgnoreCase("Quantity") && properties.containsKey("unit")) {
        into.put("unit", properties.getOrDefault("unit", ""));
      }
    }
  }
}

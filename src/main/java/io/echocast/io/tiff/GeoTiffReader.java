package io.echocast.io.tiff;

import io.echocast.grid.InputException;
import io.echocast.io.array.ArrayLayout;
import io.echocast.io.array.ChunkedArray;
import io.echocast.io.array.NumberType;
import io.echocast.io.array.Packing;
import io.echocast.io.array.StoredArray;
import io.echocast.io.format.Attributes;
import io.echocast.io.format.DeclaredSize;
import io.echocast.io.format.InputFormat;
import io.echocast.io.format.RadarFile;
import io.echocast.io.format.RadarFile.Scan;
import io.echocast.io.format.RadarUnit;
import io.echocast.io.format.Raster;
import io.echocast.io.format.ReadContext;
import io.echocast.io.format.TimeParser;
import io.echocast.io.netcdf.CfRadarReader;
import io.echocast.io.netcdf.CfTime;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Radar in GeoTIFF, described by GDAL's metadata. */
public final class GeoTiffReader {
  public static final InputFormat FORMAT =
      new InputFormat(
          "GeoTIFF",
          head -> Stream.of("II*\0", "MM\0*", "II+\0", "MM\0+").anyMatch(head::startsWith),
          context -> new GeoTiffReader(context).read(),
          null,
          context -> DeclaredSize.UNKNOWN);

  private static final int WIDTH = 256;
  private static final int HEIGHT = 257;
  private static final int BITS = 258;
  private static final int COMPRESSION = 259;
  private static final int PHOTOMETRIC = 262;
  private static final int STRIP_OFFSETS = 273;
  private static final int SAMPLES = 277;
  private static final int STRIP_ROWS = 278;
  private static final int STRIP_BYTES = 279;
  private static final int PLANAR = 284;
  private static final int DATE_TIME = 306;
  private static final int PREDICTOR = 317;
  private static final int TILE_WIDTH = 322;
  private static final int TILE_HEIGHT = 323;
  private static final int TILE_OFFSETS = 324;
  private static final int TILE_BYTES = 325;
  private static final int SAMPLE_FORMAT = 339;
  private static final int GDAL_METADATA = 42112;
  private static final int GDAL_NO_DATA = 42113;
  private static final int RGB = 2;

  private static final Pattern ITEM =
      Pattern.compile("<Item name=\"([^\"<]{0,200})\"([^<>]{0,500})>([^<]{0,2000})</Item>");
  private static final Pattern PROPERTY = Pattern.compile("(sample|role|unit)=\"([^\"]*)\"");

  private final ReadContext context;
  private final TiffDirectory tags;
  private final Attributes global = new Attributes();
  private final Map<String, Attributes> perBand = new HashMap<>();

  private GeoTiffReader(ReadContext context) throws IOException {
    this.context = context;
    tags = TiffDirectory.read(context.path(), context.warnings());
  }

  private RadarFile read() throws IOException {
    context.limits().checkCells(tags.integer(HEIGHT, 0), tags.integer(WIDTH, 0));
    context.limits().checkFrames(tags.integer(SAMPLES, 1));
    int rows = (int) tags.integer(HEIGHT, 0);
    int columns = (int) tags.integer(WIDTH, 0);
    int samples = (int) tags.integer(SAMPLES, 1);
    boolean planar = samples == 1 || tags.integer(PLANAR, 1) == 2;
    parseMetadata();
    ArrayLayout layout =
        new GeoTiffGrid(tags).layout(rows, columns, planar ? 1 : 0, context.options());
    StoredArray array = array(rows, columns, samples, planar);
    List<Integer> bands = IntStream.range(0, samples).boxed().toList();
    String chosen = context.options().variable().orElse("");
    if (samples > 1 && chosen.matches("\\d{1,5}") && bands.contains(Integer.parseInt(chosen) - 1)) {
      bands = List.of(Integer.parseInt(chosen) - 1);
    }
    List<Scan> scans = new ArrayList<>();
    for (int band : bands) {
      int[] index = planar ? new int[] {band, 0, 0} : new int[] {0, 0, band};
      scans.add(
          new Scan(
              time(bandAttributes(band)).orElse(null),
              null,
              bandAttributes(band)
                  .text("NETCDF_DIM_height", "NETCDF_DIM_z", "NETCDF_DIM_level", "height"),
              layout.plane(array::floats, index, packing(bandAttributes(band).over(global)))));
    }
    if (scans.get(0).time() == null) {
      scans = untimed(scans, chosen);
    }
    Attributes first = bandAttributes(bands.get(0)).over(global);
    String name = first.text("Quantity", "NETCDF_VARNAME", "GRIB_ELEMENT");
    return new RadarFile(
        "GeoTIFF",
        name.isEmpty() ? "band " + (bands.get(0) + 1) : name,
        unit(first),
        layout.grid(),
        scans);
  }

  /**
   * Interprets bands that have no times: as one frame, as heights of one frame, or as frames whose
   * times the user gives.
   */
  private List<Scan> untimed(List<Scan> bands, String chosen) {
    if (bands.size() > 1 && !chosen.equals("max") && bands.get(0).height().isEmpty()) {
      if (context.options().time().isPresent()) {
        return bands;
      }
      throw new InputException(
          "It has "
              + bands.size()
              + " bands with no times. Choose one with variable=1, take them as heights with"
              + " variable=max, or as frames with time and stepSeconds.");
    }
    Optional<Instant> time = CfRadarReader.timeIn(global, context);
    // The DateTime tag is often just when the file was written, so a time in the name is
    // preferred.
    if (time.isEmpty() && context.options().time().isEmpty()) {
      time =
          context
              .timeInName()
              .or(
                  () ->
                      TimeParser.parse(tags.text(DATE_TIME))
                          .map(t -> context.place(t, "the TIFF's DateTime")));
    }
    return List.of(
        new Scan(time.orElse(null), Raster.maximum(bands.stream().map(Scan::raster).toList())));
  }

  private Attributes bandAttributes(int band) {
    return perBand.getOrDefault(Integer.toString(band), new Attributes());
  }

  private Optional<Instant> time(Attributes band) {
    Optional<Instant> counted =
        band.number("NETCDF_DIM_time").stream()
            .mapToObj(
                count ->
                    CfTime.fromCfUnits(
                        count, global.text("time#units"), global.text("time#calendar"), context))
            .findFirst();
    String seconds = band.text("GRIB_VALID_TIME").replaceAll("\\D", "");
    return counted
        .or(
            () ->
                seconds.matches("\\d{9,10}")
                    ? Optional.of(Instant.ofEpochSecond(Long.parseLong(seconds)))
                    : Optional.empty())
        .or(() -> CfRadarReader.timeIn(band, context))
        .or(
            () ->
                TimeParser.parse(band.text("description"))
                    .or(() -> TimeParser.inName(band.text("description")))
                    .map(parsed -> context.place(parsed, "a band's description")));
  }

  private RadarUnit unit(Attributes band) {
    String units = band.text("unittype", "units", "unit", "GRIB_UNIT").replaceAll("[\\[\\]]", "");
    Optional<RadarUnit> known =
        context
            .options()
            .units()
            .or(() -> RadarUnit.of(units).filter(unit -> !units.equals("m")))
            .or(
                () ->
                    band.text("Quantity").matches("DBZ[HV]?|T[HV]") || units.equals("dB")
                        ? Optional.of(RadarUnit.DBZ)
                        : Optional.empty());
    if (known.isPresent()) {
      return known.get();
    }
    if (!units.isEmpty()
        || tags.integer(PHOTOMETRIC, 1) == RGB
        || band.text("Quantity").matches("RATE|ACRR")) {
      throw new InputException(
          "It is a colour picture, or its units ('"
              + units
              + "') are not radar's. Send the values; if these are, set units to dBZ, mm/h or mm.");
    }
    context.warn("The GeoTIFF gives no units, and is taken as dBZ. Set units to change that.");
    return RadarUnit.DBZ;
  }

  private Packing packing(Attributes band) {
    double declared = Attributes.parseNumber(tags.text(GDAL_NO_DATA));
    return Packing.of(
        band.number("scale", "gain", "scale_factor").orElse(1),
        band.number("offset", "add_offset").orElse(0),
        new double[] {declared, band.number("nodata").orElse(declared)},
        band.numbers("undetect"));
  }

  /** Collects GDAL's items. Some producers nest a second, escaped list of them in one. */
  private void parseMetadata() {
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
      into.put(properties.getOrDefault("role", name), item.group(3));
      if (name.equalsIgnoreCase("Quantity") && properties.containsKey("unit")) {
        into.put("unit", properties.getOrDefault("unit", ""));
      }
    }
  }

  private StoredArray array(int rows, int columns, int samples, boolean planar) {
    long bits = tags.integer(BITS, 1);
    long format = tags.integer(SAMPLE_FORMAT, 1);
    if (!(format == 3 ? List.of(32L, 64L) : List.of(8L, 16L, 32L, 64L)).contains(bits)
        || format > 3) {
      throw new InputException(
          "Its values of " + bits + " bits are not read. Write bytes, integers or 32-bit floats.");
    }
    NumberType type =
        format == 3
            ? bits == 32 ? NumberType.F32 : NumberType.F64
            : NumberType.integer((int) bits / 8, format == 2);
    boolean tiled = tags.has(TILE_WIDTH);
    int width = Math.toIntExact(tags.integer(TILE_WIDTH, columns));
    int height =
        Math.toIntExact(
            tiled ? tags.integer(TILE_HEIGHT, 0) : Math.min(rows, tags.integer(STRIP_ROWS, rows)));
    double[] offsets = tags.numbers(tiled ? TILE_OFFSETS : STRIP_OFFSETS);
    double[] lengths = tags.numbers(tiled ? TILE_BYTES : STRIP_BYTES);
    TiffCodec codec =
        new TiffCodec(
            (int) tags.integer(COMPRESSION, 1),
            (int) tags.integer(PREDICTOR, 1),
            type,
            tags.order,
            width,
            planar ? 1 : samples);
    return new ChunkedArray(
        context.path(),
        type,
        tags.order,
        planar ? new int[] {samples, rows, columns} : new int[] {rows, columns, samples},
        planar ? new int[] {1, height, width} : new int[] {height, width, samples},
        // GDAL leaves out blocks that hold nothing but the no-data value, or zero if there is none.
        tags.has(GDAL_NO_DATA) ? Double.NaN : 0,
        number -> {
          int block = Math.toIntExact(number);
          return lengths[block] == 0
              ? null
              : new ChunkedArray.Chunk((long) offsets[block], (long) lengths[block], codec);
        });
  }
}

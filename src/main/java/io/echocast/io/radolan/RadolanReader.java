package io.echocast.io.radolan;

import io.echocast.grid.Grid;
import io.echocast.grid.InputException;
import io.echocast.grid.Projection;
import io.echocast.grid.Projection.LonLat;
import io.echocast.grid.Projection.Point;
import io.echocast.io.array.ArrayLayout;
import io.echocast.io.array.ContiguousArray;
import io.echocast.io.array.CoordinateAxis;
import io.echocast.io.array.NumberType;
import io.echocast.io.array.Packing;
import io.echocast.io.format.DeclaredSize;
import io.echocast.io.format.FileHead;
import io.echocast.io.format.InputFormat;
import io.echocast.io.format.RadarFile;
import io.echocast.io.format.RadarFile.Scan;
import io.echocast.io.format.RadarUnit;
import io.echocast.io.format.Raster;
import io.echocast.io.format.ReadContext;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads DWD's RADOLAN composites: a line of text, then one or two bytes for each cell, row by row
 * from the south-west.
 */
public final class RadolanReader {
  /** The product, then day, hour and minute, the composite's station number, month and year. */
  private static final Pattern SIGNATURE =
      Pattern.compile("([A-Z%][A-Z0-9])(\\d\\d)(\\d\\d)(\\d\\d)10000(\\d\\d)(\\d\\d)BY");

  public static final InputFormat FORMAT =
      new InputFormat(
          "RADOLAN",
          head -> SIGNATURE.matcher(head).lookingAt(),
          context -> new RadolanReader(context).read(),
          null,
          context -> new RadolanReader(context).declaredSize());

  private static final Set<String> BYTE_REFLECTIVITY = Set.of("RX", "WX", "EX");
  private static final Set<String> RAIN =
      Set.of(
          "RY", "RZ", "YW", "RV", "RW", "RH", "RB", "RL", "RU", "RQ", "EY", "EZ", "EH", "EB", "EW",
          "SQ", "SH", "SF");

  /** The flags in a two-byte cell that mark it as missing, negative or clutter. */
  private static final int UNUSABLE = 0xe000;

  private static final int VALUE_BITS = 0x0fff;

  /** In a one-byte cell, 249 is clutter and 250 is missing. */
  private static final int FIRST_BYTE_FLAG = 249;

  /** For each grid, how many km west and south of 9 E, 51 N its south-west corner lies. */
  private static final Map<String, int[]> ORIGINS =
      Map.of(
          "900x900", new int[] {450, 450},
          "1100x900", new int[] {370, 550},
          "1200x1100", new int[] {470, 600},
          "1500x1400", new int[] {600, 800});

  /** From this version of the format on, the Earth is WGS 84 and no longer a sphere. */
  private static final int FIRST_ON_WGS_84 = 5;

  private final ReadContext context;
  private final String header;
  private final String product;

  private RadolanReader(ReadContext context) throws IOException {
    this.context = context;
    String head = FileHead.text(context.path());
    if (head.indexOf('\3') < 0) {
      throw ReadContext.truncated();
    }
    header = head.substring(0, head.indexOf('\3') + 1);
    product = header.substring(0, 2);
    if (!BYTE_REFLECTIVITY.contains(product) && !RAIN.contains(product)) {
      throw new InputException(
          "Its RADOLAN product '"
              + product
              + "' is not read. Send reflectivity (RX, WX, EX) or rain (such as RY, YW, RV or RW).");
    }
  }

  private DeclaredSize declaredSize() {
    Grid grid = grid();
    return DeclaredSize.exactly(
        header.length() + (long) cellType().size * grid.cells(), grid.rows(), grid.columns());
  }

  private RadarFile read() throws IOException {
    Grid grid = grid();
    ContiguousArray array =
        new ContiguousArray(
            context.path(),
            cellType(),
            ByteOrder.LITTLE_ENDIAN,
            new int[] {grid.rows(), grid.columns()},
            header.length());
    if (array.end() > Files.size(context.path())) {
      throw ReadContext.truncated();
    }
    if (array.end() < Files.size(context.path()) - 2) {
      throw new InputException("It holds more cells than its header says. Fetch it again.");
    }
    boolean rain = RAIN.contains(product);
    Packing packing =
        rain
            ? Packing.of(Math.pow(10, required("PR *E")), 0, new double[0], new double[0])
            : Packing.of(0.5, -32.5, new double[0], new double[] {0});
    Raster raster =
        new ArrayLayout(grid, 0, 1, true, false)
            .plane(
                (start, count) -> withoutFlags(array.floats(start, count), rain),
                new int[2],
                packing);
    int leadMinutes = number("VV").orElse(0);
    Scan scan =
        new Scan(
            time().plus(Duration.ofMinutes(leadMinutes)),
            Duration.ofMinutes(required("INT")),
            "",
            leadMinutes > 0,
            raster);
    return new RadarFile(
        "RADOLAN",
        product,
        context.options().units().orElse(rain ? RadarUnit.MM : RadarUnit.DBZ),
        grid,
        List.of(scan));
  }

  private static float[] withoutFlags(float[] cells, boolean twoBytes) {
    for (int i = 0; i < cells.length; i++) {
      int cell = (int) cells[i];
      boolean unusable = twoBytes ? (cell & UNUSABLE) != 0 : cell >= FIRST_BYTE_FLAG;
      cells[i] = unusable ? Float.NaN : (float) (cell & VALUE_BITS);
    }
    return cells;
  }

  private NumberType cellType() {
    return RAIN.contains(product) ? NumberType.U16 : NumberType.U8;
  }

  private Instant time() {
    int[] parts =
        SIGNATURE
            .matcher(header)
            .results()
            .limit(1)
            .flatMapToInt(
                match ->
                    IntStream.rangeClosed(2, 6).map(group -> Integer.parseInt(match.group(group))))
            .toArray();
    return LocalDateTime.of(2000 + parts[4], parts[3], parts[0], parts[1], parts[2])
        .toInstant(ZoneOffset.UTC);
  }

  private Grid grid() {
    int rows = required("GP");
    int columns = required("GP *\\d+x");
    context.limits().checkCells(rows, columns);
    int[] origin = ORIGINS.get(rows + "x" + columns);
    if (origin == null) {
      throw new InputException(
          "Its RADOLAN grid of %d x %d cells is not known. Send one of %s."
              .formatted(rows, columns, new TreeSet<>(ORIGINS.keySet())));
    }
    String earth =
        number("VS").orElse(0) >= FIRST_ON_WGS_84 ? "+ellps=WGS84" : "+a=6370040 +b=6370040";
    Projection map =
        Projection.of("+proj=stere +lat_0=90 +lat_ts=60 +lon_0=10 " + earth + " +units=m");
    Point reference = map.fromLonLat(new LonLat(9, 51));
    return new Grid(
        map,
        CoordinateAxis.tidy(reference.x() + 1000 * (0.5 - origin[0])),
        CoordinateAxis.tidy(reference.y() + 1000 * (rows - 0.5 - origin[1])),
        1000,
        1000,
        rows,
        columns);
  }

  /** The number after a key of the header. */
  private Optional<Integer> number(String key) {
    return Pattern.compile(key + " *([-+]?\\d{1,5})")
        .matcher(header)
        .results()
        .findFirst()
        .map(match -> Integer.parseInt(match.group(1)));
  }

  private int required(String key) {
    return number(key)
        .orElseThrow(
            () ->
                new InputException(
                    "Its RADOLAN header lacks the grid, precision or interval. Fetch it again."));
  }
}

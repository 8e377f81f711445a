package io.echocast.io;

import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import io.echocast.grid.Grid;
import io.echocast.grid.GridWindow;
import io.echocast.grid.Lead;
import io.echocast.grid.NwpUse;
import io.echocast.grid.Projection;
import io.echocast.grid.Projection.LonLat;
import io.echocast.grid.Projection.Point;
import io.echocast.grid.Provenance;
import io.echocast.io.format.SourceFile;
import io.echocast.io.write.GeoTiffWriter;
import io.echocast.io.write.GriddedProduct;
import io.echocast.io.write.JsonWriter;
import io.echocast.io.write.NetcdfWriter;
import io.echocast.io.write.Palette;
import io.echocast.products.gridded.Product;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded properties: what we write, we read back, and the storage order changes nothing. */
class RoundTripTest extends ReaderTest {
  private static final Instant NOW = Instant.parse("2024-07-01T12:00:00Z");
  private static final List<String> SYSTEMS =
      List.of(
          "EPSG:4326",
          "EPSG:3035",
          "EPSG:2056",
          "EPSG:32632",
          "EPSG:3857",
          "+proj=stere +lat_0=90 +lat_ts=60 +lon_0=10 +R=6370040",
          "+proj=lcc +lat_1=30 +lat_2=60 +lat_0=45 +lon_0=15 +a=6378137 +rf=298.257",
          "+proj=aeqd +lat_0=46 +lon_0=7 +x_0=600000 +ellps=bessel",
          "+proj=merc +lat_ts=45 +ellps=WGS84 +units=km",
          "+proj=ob_tran +o_proj=longlat +o_lat_p=40 +o_lon_p=0 +lon_0=10 +R=6371229");

  static IntStream seeds() {
    return IntStream.range(0, 30);
  }

  /** Frames of any size and cadence with echo, no echo and no data, near the Alps. */
  static GriddedProduct gridded(int seed) {
    Random random = new Random(seed * 7919L);
    Projection map = Projection.of(SYSTEMS.get(seed % SYSTEMS.size()));
    Point origin =
        map.fromLonLat(new LonLat(7 + 2 * random.nextDouble(), 46 + random.nextDouble()));
    double unit = Double.isNaN(map.metresPerUnit()) ? 0.01 : 1000 / map.metresPerUnit();
    Grid grid =
        new Grid(
            map,
            origin.x(),
            origin.y(),
            unit * (0.5 + random.nextDouble()),
            unit * (0.5 + random.nextDouble()),
            2 + random.nextInt(30),
            2 + random.nextInt(30));
    Duration step = Duration.ofSeconds(30L * (4 + random.nextInt(27)));
    List<Lead> leads = new ArrayList<>();
    for (int lead = 1, count = 1 + random.nextInt(10); lead <= count; lead++) {
      float[] values = new float[grid.cells()];
      for (int i = 0; i < values.length; i++) {
        values[i] = random.nextInt(9) == 0 ? NAN : Math.max(0, random.nextInt(381) - 100) / 4f;
      }
      leads.add(
          new Lead(
              step.multipliedBy(lead),
              new Field(grid.rows(), grid.columns(), values),
              new BitSet()));
    }
    return new GriddedProduct(
        "reflectivity",
        Product.REFLECTIVITY.quantity(),
        Palette.Style.STANDARD,
        Map.of(),
        grid,
        NOW,
        step,
        leads,
        0,
        new Provenance("persistence", null, false, new NwpUse("", "", ""), List.of()),
        null);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void whatWeWriteWeReadBack(int seed) throws IOException {
    GriddedProduct gridded = gridded(seed);
    Grid grid = gridded.grid();
    List<Frame> frames =
        gridded.leads().stream()
            .map(lead -> new Frame(NOW.plus(lead.ahead()), lead.values()))
            .toList();
    Map<String, ByteArrayOutputStream> files = new TreeMap<>();
    JsonWriter.request(
        grid,
        frames,
        List.of(),
        files.computeIfAbsent("json", name -> new ByteArrayOutputStream()));
    NetcdfWriter.write(
        gridded, files.computeIfAbsent("netcdf", name -> new ByteArrayOutputStream()));
    if (!grid.projection().crs().contains("ob_tran")) {
      GeoTiffWriter.write(
          gridded, files.computeIfAbsent("geotiff", name -> new ByteArrayOutputStream()));
    }
    for (String name : files.keySet()) {
      DecodedInput read = read(file(name, files.get(name).toByteArray()), "forecasts", "keep");
      assertThat(RadarIndex.coincide(read.grid(), grid))
          .as("%s: %s for %s", name, read.grid(), grid)
          .isTrue();
      assertThat(read.frames())
          .as(name)
          .zipSatisfy(
              frames,
              (got, sent) -> {
                assertThat(got.time()).isEqualTo(sent.time());
                assertThat(got.dbz().values()).isEqualTo(sent.dbz().values());
              });
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void flippingTheStorageOrderChangesNothing(int seed) throws Exception {
    Field field = gridded(seed).leads().get(0).values();
    int rows = field.rows();
    int columns = field.columns();
    for (int order = 0; order < 8; order++) {
      boolean southFirst = (order & 1) != 0;
      boolean eastFirst = (order & 2) != 0;
      boolean byColumns = (order & 4) != 0;
      double[] lat = new double[rows];
      double[] lon = new double[columns];
      float[][] stored = byColumns ? new float[columns][rows] : new float[rows][columns];
      for (int i = 0; i < rows * columns; i++) {
        int y = southFirst ? rows - 1 - i / columns : i / columns;
        int x = eastFirst ? columns - 1 - i % columns : i % columns;
        lat[y] = 50 - 0.5 * (i / columns);
        lon[x] = 10 + 0.5 * (i % columns);
        stored[byColumns ? x : y][byColumns ? y : x] = field.values()[i];
      }
      SourceFile file =
          new TestContainers.Netcdf(folder.resolve(order + "_202407011200.nc"))
              .with("lat", "lat", lat)
              .with("lon", "lon", lon)
              .with("dbz", byColumns ? "lon lat" : "lat lon", stored)
              .write();
      try (RadarIndex index = InputReader.index(file, options())) {
        assertThat(index.grid())
            .isEqualTo(new Grid(Projection.LAT_LON, 10, 50, 0.5, 0.5, rows, columns));
        assertThat(index.read(NOW).dbz().values()).isEqualTo(field.values());
        GridWindow part = new GridWindow(1, 0, rows - 1, columns - 1);
        assertThat(index.read(NOW, part).dbz().values()).isEqualTo(part.cut(field).values());
      }
    }
  }
}

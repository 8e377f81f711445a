package io.echocast.products.gis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.echocast.grid.InputException;
import io.echocast.products.Catchment;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/**
 * GDAL 3.6 wrote the sample: a layer "basins" in EPSG:32650, with a multipolygon that has heights
 * and a hole, and a triangle.
 */
class GeoPackageTest {
  @TempDir Path folder;

  /** The corner is where pyproj puts it. In the projection, the areas are 16 and 2 square km. */
  @ParameterizedTest
  @ValueSource(strings = {"delete", "wal"})
  void outlinesAndColumnsAreRead(String journal) throws Exception {
    JsonNode areas =
        CatchmentFile.normalized(CatchmentFile.parse(sample("pragma journal_mode = " + journal)));
    JsonNode corner = areas.at("/features/0/geometry/coordinates/0/0/0");
    List<Catchment> catchments = Catchment.listOf(areas);

    assertThat(corner.get(0).asDouble()).isCloseTo(116.311185, within(1e-6));
    assertThat(corner.get(1).asDouble()).isCloseTo(38.576437, within(1e-6));
    assertThat(catchments).map(Catchment::name).containsExactly("子牙河", "town");
    assertThat(catchments.get(0).shape().getArea() / catchments.get(1).shape().getArea())
        .isCloseTo(8, within(0.01));
    assertThat(areas.at("/features/0/properties"))
        .hasToString("{\"fid\":1,\"NAME\":\"子牙河\",\"MEANMM\":1.5,\"BASIN\":17,\"name\":\"子牙河\"}");
    assertThat(areas.at("/features/1/properties/MEANMM").isNull()).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      insert into gpkg_geometry_columns values ('lakes', 'geom', 'POLYGON', 4326, 0, 0) | (basins, lakes)
      update gpkg_geometry_columns set geometry_type_name = 'POINT'   | no layer of polygons
      update gpkg_geometry_columns set srs_id = -1                    | without an EPSG code
      update basins set geom = null where fid = 2                     | Feature 2 of the GeoPackage has no geometry
      update basins set geom = substr(geom, 1, 90)                    | damaged outline in feature 1
      drop table basins; create view basins as select 1 as geom       | a view
      alter table basins add column twice as (2 * MEANMM)             | a computed column
      drop table gpkg_geometry_columns                                | no whole GeoPackage
      """)
  void whatCannotBeReadIsRefusedByItsCause(String change, String cause) throws Exception {
    byte[] file = sample(change);

    assertThatThrownBy(() -> CatchmentFile.parse(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aFileThatIsCutShortIsRefused() throws Exception {
    byte[] file = sample("vacuum");

    assertThatThrownBy(() -> CatchmentFile.parse(Arrays.copyOf(file, file.length - 4096)))
        .hasMessageContaining("no whole GeoPackage");
  }

  private byte[] sample(String change) throws Exception {
    Path file = folder.resolve("basins.gpkg");
    try (InputStream in =
        new GZIPInputStream(getClass().getResourceAsStream("/catchments/basins.gpkg.gz"))) {
      Files.copy(in, file);
    }
    try (Connection db = DriverManager.getConnection("jdbc:sqlite:" + file);
        Statement statement = db.createStatement()) {
      statement.executeUpdate("pragma synchronous = off; " + change);
    }
    return Files.readAllBytes(file);
  }
}

package io.echocast.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.echocast.grid.input.NwpField;
import io.echocast.grid.input.NwpVariable;
import io.echocast.io.format.SourceFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Levels, units and derived humidity, against values worked out by hand. */
class NwpFormatsTest extends ReaderTest {
  @Test
  void wrfIsDestaggeredAndInterpolatedAboveTheGround() throws Exception {
    try (NwpIndex wrf =
        InputReader.indexNwp(List.of(TestContainers.wrf(folder.resolve("wrfout"))), options())) {
      assertThat(wrf.times()).containsExactly(Instant.parse("2020-06-25T03:00:00Z"));
      List<NwpField> fields = wrf.read(wrf.times().get(0));
      // 1350 m is a quarter of the way from the second level to the third.
      assertThat(fields.get(0).values().values())
          .containsExactly(new float[] {9, 11, 9, 11}, within(0.01f));
      assertThat(fields.get(1).values().values()).containsOnly(new float[] {-5}, within(0.01f));
      // 10 g/kg at 1000 hPa is 15.82 hPa of vapour, and saturation at 300 K is 35.37 hPa.
      assertThat(fields.get(2).values().values()).containsOnly(new float[] {44.7f}, within(0.1f));
      assertThat(wrf.warnings()).singleElement().asString().contains("forecasts", "zero-hour");
    }
  }

  @Test
  void threeLevelsCanBeChosen() throws Exception {
    List<NwpField> fields =
        fields(TestContainers.wrf(folder.resolve("wrfout")), "windLevels", "600m,level3,1100 m");
    assertThat(fields)
        .filteredOn(field -> field.variable() == NwpVariable.V)
        .map(field -> field.level() + ": " + Math.round(field.values().at(0, 0)))
        .containsExactly("0: -2", "1: -8", "2: -4");
  }

  @Test
  void aLevelThatIsNotThereIsRefusedWithThoseThatAre() throws Exception {
    SourceFile file = onPressures("m/s", 700, 500);
    refused(() -> fields(file, "windLevels", "850hPa"))
        .hasMessageContainingAll("nwp.nc", "700 hPa, 500 hPa", "windLevels");
  }

  @Test
  void aFarLevelIsTakenWithAWarning() throws Exception {
    try (NwpIndex index =
        InputReader.indexNwp(List.of(onPressures("knots", 700, 500)), options())) {
      assertThat(index.read(index.times().get(0)).get(0).values().at(0, 0))
          .isCloseTo(5.144f, within(0.001f));
      assertThat(index.warnings()).singleElement().asString().contains("700 hPa", "1350 m");
    }
  }

  @Test
  void unknownUnitsAreRefused() throws Exception {
    SourceFile file = onPressures("Beaufort", 850, 700);
    refused(() -> fields(file)).hasMessageContainingAll("'u'", "Beaufort");
  }

  @Test
  void radarSentAsNwpIsRefusedWithItsFields() throws IOException {
    SourceFile radar = file("mrms.grib2", TestFiles.mrms(1, 2, 3, 4, 5, 6));
    refused(() -> fields(radar)).hasMessageContainingAll("mrms.grib2", "209.10.0", "uVariable");
  }

  @Test
  void aModelLayerBetweenHalfLevelsIsALevel() throws IOException {
    ByteBuffer layer =
        TestFiles.product(0, 2, 2)
            .put(17, (byte) 150)
            .putInt(19, 50)
            .put(23, (byte) 150)
            .putInt(25, 51);
    SourceFile icon = file("icon", TestFiles.constantGrib(layer, 10));
    assertThat(fields(icon, "windLevels", "level50").get(0).values().values()).containsOnly(10);
  }

  /**
   * The layers lie 2020, 1020 and 10 m above ground, so 1350 m is 0.33 of the way from 10 to 20.
   */
  @Test
  void halfLevelHeightsOfAnotherTimePlaceTheLayers() throws IOException {
    List<SourceFile> files = new ArrayList<>();
    float[] halfLevels = {2520, 2520, 520, 500};
    float[] winds = {20, 10, 1};
    for (int k = 1; k <= halfLevels.length; k++) {
      ByteBuffer hhl =
          TestFiles.product(0, 3, 6).put(17, (byte) 150).putInt(19, k).put(23, (byte) 101);
      files.add(file("hhl", TestFiles.constantGrib(hhl, halfLevels[k - 1])));
      if (k <= winds.length) {
        ByteBuffer u = TestFiles.product(0, 2, 2).putInt(13, 60).put(17, (byte) 150).putInt(19, k);
        files.add(
            file(
                "u",
                TestFiles.constantGrib(u.put(23, (byte) 150).putInt(25, k + 1), winds[k - 1])));
      }
    }
    try (NwpIndex index = InputReader.indexNwp(files, options())) {
      assertThat(index.times()).map(Instant::toString).containsExactly("2022-07-04T12:00:40Z");
      assertThat(index.read(index.times().get(0)).get(0).values().at(0, 0))
          .isBetween(13.29f, 13.31f);
      assertThat(index.warnings()).noneMatch(warning -> warning.contains("ground"));
    }
  }

  @Test
  void ofAnEnsembleTheLowestMemberIsUsedWithAWarning() throws IOException {
    List<SourceFile> files =
        List.of(file("a", TestFiles.joined(member(2), member(1))), file("b", member(3)));
    try (NwpIndex index = InputReader.indexNwp(files, options())) {
      assertThat(index.read(index.times().get(0)).get(0).values().values()).containsOnly(10);
      assertThat(index.warnings()).singleElement().asString().contains("3 members", "member 1");
    }
  }

  @Test
  void aModelFileWithNoWindSaysSo() throws IOException {
    SourceFile kelvin =
        file("t.grib2", TestFiles.constantGrib(at850(TestFiles.product(0, 0, 0)), 280));
    assertThat(inspect(kelvin, true, options(), null).warnings())
        .singleElement()
        .asString()
        .contains("t.grib2", "no wind", "temperature");
  }

  /** A u of ten times the member's number. */
  private static byte[] member(int number) {
    return TestFiles.constantGrib(
        at850(TestFiles.product(1, 2, 2)).put(30, (byte) number), 10 * number);
  }

  private static ByteBuffer at850(ByteBuffer product) {
    return product.put(17, (byte) 100).putInt(19, 85_000);
  }

  private SourceFile onPressures(String units, int... hectopascals) throws Exception {
    return new TestContainers.Netcdf(folder.resolve("nwp.nc"))
        .onMap()
        .with("time", "time", new double[] {0}, "units", "hours since 2020-06-25")
        .with("level", "level", hectopascals, "units", "hPa")
        .with("u", "time level lat lon", TestContainers.levels(2, 3, 10, 20), "units", units)
        .write();
  }

  private static List<NwpField> fields(SourceFile file, String... parameters) {
    try (NwpIndex index = InputReader.indexNwp(List.of(file), options(parameters))) {
      return index.read(index.times().get(0));
    }
  }
}

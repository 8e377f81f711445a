package io.echocast.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.echocast.Requires;
import io.echocast.grid.Frame;
import io.echocast.grid.Grid;
import io.echocast.grid.LimitException;
import io.echocast.grid.Projection.LonLat;
import io.echocast.io.format.ReadLimits;
import io.echocast.io.format.ReadOptions;
import io.echocast.io.format.SourceFile;
import io.echocast.polar.Site;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class VolumeFormatsTest extends ReaderTest {
  private static final String SITES = "Z9999:50,5,100";
  private static final TestVolumes VOLUME = TestVolumes.small();

  /** The latest frame at a distance in km and an azimuth from 50 N, 5 E, by a flat Earth. */
  private static float at(DecodedInput input, double km, double azimuth) {
    double north = km * Math.cos(Math.toRadians(azimuth));
    double east = km * Math.sin(Math.toRadians(azimuth));
    Grid.Cell cell = input.grid().locate(new LonLat(5 + east / 71.7, 50 + north / 111.2));
    return latest(input).dbz().at((int) Math.round(cell.row()), (int) Math.round(cell.column()));
  }

  @Test
  void everyFormatPutsEchoDrySkyAndNoDataInTheirPlaces() throws Exception {
    for (SourceFile file :
        List.of(
            file("Z_RADR_I_Z9999_20240925080000_O_DOR_SA_CAP.bin", VOLUME.cinrad(2432)),
            file("Z9999 CB", VOLUME.cinrad(4132)),
            file("standard", VOLUME.standard()),
            file("level 2", VOLUME.nexrad(false)),
            file("level 2 in bzip2", VOLUME.nexrad(true)),
            VOLUME.odim(folder.resolve("pvol")),
            VOLUME.cfRadial(folder.resolve("ragged"), true))) {
      DecodedInput input =
          read(
              file,
              "sites",
              file.name().contains("Z9999") ? SITES : "",
              "cellSize",
              "250",
              "qc",
              "none");

      assertThat(latest(input).time()).as(file.name()).isEqualTo(VOLUME.time());
      assertThat(List.of(at(input, 10.8, 45), at(input, 29.2, 10), at(input, 20, 80)))
          .as(file.name())
          .containsOnly(40f);
      assertThat(
              List.of(
                  at(input, 9.2, 45), at(input, 30.8, 45), at(input, 20, 100), at(input, 39, 350)))
          .as(file.name())
          .containsOnly(0f);
      assertThat(List.of(at(input, 20, 225), at(input, 41, 45))).as(file.name()).containsOnly(NAN);
    }
  }

  @Test
  void missingGatesAreDryOnlyIfTheUserSaysSoAndOnlyInRange() throws Exception {
    SourceFile masked = VOLUME.cfRadial(folder.resolve("masked"), false);
    DecodedInput cautious = read(masked);
    DecodedInput told = read(masked, "missing", "no-echo");

    assertThat(at(cautious, 20, 135)).isNaN();
    assertThat(cautious.warnings()).anyMatch(warning -> warning.contains("missing=no-echo"));
    assertThat(at(told, 20, 135)).isZero();
    assertThat(at(told, 45, 135)).isNaN();
    // This file has a code for no echo, so its missing sector is truly unseen.
    assertThat(at(read(VOLUME.odim(folder.resolve("pvol")), "missing", "no-echo"), 20, 225))
        .isNaN();
  }

  @Test
  void aRadarWithoutAPlaceIsRefusedByItsName() throws IOException {
    SourceFile file = file("Z_RADR_I_Z9999_O_DOR_SA_CAP.bin", VOLUME.cinrad(2432));

    refused(() -> read(file)).hasMessageContaining("sites=Z9999:lat,lon,height");
    refused(() -> read(file, "sites", "Z9998:50,5,100")).hasMessageContaining("Z9999");
    refused(() -> read(file, "sites", "Z9999:120,30,100")).hasMessageContaining("latitude 120");
    assertThat(Site.parse("A:1,2,3;B:4,5,6,C:7,8,9")).map(Site::id).containsExactly("A", "B", "C");
  }

  /** The Slidell radar stood at 30.3367 N, 89.8256 W. */
  @Test
  void anOldNexradFileIsPlacedByItsIdentifier() throws IOException {
    SourceFile file =
        file(
            "a",
            new TestVolumes(new Site("KLIX", 0, 0, 0), VOLUME.time(), 40, 0.5, 1.5).oldNexrad());

    assertThat(valueAt(file, -89.68, 30.46)).isEqualTo(40.0);
    assertThat(valueAt(file, -89.97, 30.46)).isEqualTo("no echo");
    assertThat(valueAt(file, 5.2, 50.13, "sites", "klix:50,5,100")).isEqualTo(40.0);
  }

  /** Météo-France's files hold the echo before (TH) and after (DBZH) its own clutter filter. */
  @Test
  void theFilterRemovesRealClutterAndKeepsTheRain() throws IOException {
    List<SourceFile> sweeps;
    try (Stream<Path> files = Files.list(Requires.shared("polar"))) {
      sweeps = files.filter(file -> file.toString().contains("LFPW")).map(SourceFile::of).toList();
    }
    List<float[]> frames =
        Stream.of("TH none", "TH clutter", "DBZH none")
            .map(choice -> choice.split(" "))
            .map(choice -> options("variable", choice[0], "qc", choice[1], "cellSize", "2000"))
            .map(options -> latest(InputReader.read(sweeps, List.of(), options)).dbz().values())
            .toList();
    Map<Boolean, Double> keptIfRain =
        IntStream.range(0, frames.get(0).length)
            .filter(i -> frames.get(0)[i] >= 20)
            .boxed()
            .collect(
                Collectors.partitioningBy(
                    i -> frames.get(2)[i] >= 10,
                    Collectors.averagingInt(i -> frames.get(1)[i] >= 20 ? 1 : 0)));

    assertThat(keptIfRain.get(true)).isGreaterThan(0.97);
    assertThat(keptIfRain.get(false)).isLessThan(0.1);
  }

  @Test
  void raysThatAFileLacksAreNoData() throws IOException {
    byte[] whole = VOLUME.cinrad(2432);
    DecodedInput half = read(file("Z9999", Arrays.copyOf(whole, 18 * 2432)), "sites", SITES);

    assertThat(at(half, 20, 135)).isZero();
    assertThat(at(half, 20, 315)).isNaN();
    assertThat(half.warnings()).anyMatch(warning -> warning.contains("ends before its volume"));
    refused(() -> read(file("Z9999", Arrays.copyOf(whole, 50_000)), "sites", SITES))
        .hasMessageContaining("truncated");
  }

  @Test
  void sweepFilesMakeOneVolumeACycle() {
    List<SourceFile> files = new ArrayList<>();
    for (int k = 0; k < 4; k++) {
      // The upper sweep comes first, and has the stronger echo.
      Instant start = VOLUME.time().plusSeconds(k / 2 * 300 + k % 2 * 200 + 3);
      files.add(
          new TestVolumes(VOLUME.site(), start, k % 2 == 0 ? 40 + k : 30, k % 2 == 0 ? 1.5 : 0.5)
              .odim(folder.resolve("scan" + k)));
    }
    DecodedInput input = InputReader.read(files, List.of(), options());

    assertThat(input.frames())
        .map(Frame::time)
        .containsExactly(VOLUME.time(), VOLUME.time().plusSeconds(300));
    assertThat(at(input, 20, 45)).isEqualTo(42);
  }

  @Test
  void aRadarThatAFrameLacksIsNoDataWithAWarning() throws IOException {
    Site east = new Site("EAST", 50, 6, 100);
    List<SourceFile> files =
        List.of(
            file("a", VOLUME.standard()),
            file(
                "b", new TestVolumes(east, VOLUME.time().plusSeconds(20), 30, 0.5, 1.5).standard()),
            file(
                "c",
                new TestVolumes(east, VOLUME.time().plusSeconds(320), 30, 0.5, 1.5).standard()));
    DecodedInput input = InputReader.read(files, List.of(), options());

    assertThat(input.frames()).hasSize(2);
    assertThat(at(input, 20, 315)).isNaN();
    assertThat(at(input, 72, 80)).isIn(0f, 30f);
    assertThat(input.warnings())
        .anyMatch(w -> w.contains("08:05:20Z has no volume of radar Z9999"));
  }

  @Test
  void theGridFollowsCrsAndCellSize() throws IOException {
    DecodedInput input =
        read(file("a", VOLUME.standard()), "crs", "EPSG:32631", "cellSize", "2000");

    assertThat(input.grid().projection().crs()).isEqualTo("EPSG:32631");
    assertThat(input.grid().x0() % 2000).isEqualTo(1000);
    assertThat(at(input, 20, 45)).isEqualTo(40);
    assertThat(at(read(file("a", VOLUME.standard()), "crs", "EPSG:4326"), 20, 45)).isEqualTo(40);
    refused(() -> read(file("a", VOLUME.standard()), "bbox", "8,50,9,51"))
        .hasMessageContaining("beyond the radars' range");
  }

  @Test
  void theLimitsHold() throws IOException {
    List<SourceFile> file = List.of(file("a", VOLUME.nexrad(true)));
    for (Map.Entry<String, ReadLimits> limit :
        Map.of(
                "limits.cells", new ReadLimits(1 << 20, 1 << 20, 500, 10, 2000, 1 << 20, 10, 32),
                "limits.unpacked-size",
                    new ReadLimits(1 << 20, -1, 500, 10, 1 << 20, 1 << 20, 10, 32),
                "limits.nowcast-cells",
                    new ReadLimits(1 << 20, 1 << 20, 500, 10, 1 << 20, 100, 10, 32))
            .entrySet()) {
      assertThatThrownBy(
              () -> InputReader.read(file, List.of(), ReadOptions.of(Map.of(), limit.getValue())))
          .isInstanceOf(LimitException.class)
          .hasMessageContaining(limit.getKey());
    }
  }

  @Test
  void volumesAndGridsAreNotMixed() throws IOException {
    List<SourceFile> files =
        List.of(file("a", VOLUME.standard()), file("b", TestFiles.swan(1, 2, 3, 4, 5, 6)));

    refused(() -> InputReader.read(files, List.of(), options()))
        .hasMessageContaining("one of the two kinds");
  }
}

package io.echocast.io.write;

import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import io.echocast.grid.Grid;
import io.echocast.grid.Projection;
import io.echocast.io.InputReader;
import io.echocast.io.RadarIndex;
import io.echocast.io.format.ReadOptions;
import io.echocast.io.format.SourceFile;
import io.echocast.products.gridded.Product;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import javax.imageio.ImageIO;
import mil.nga.tiff.Rasters;
import mil.nga.tiff.TiffReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Each format, read back by code that did not write it. */
class WritersTest {
  private static final Grid SMALL = new Grid(Projection.LAT_LON, 10, 50, 0.01, 0.01, 3, 5);

  /** Several strips and chunks, the last ones short. */
  private static final Grid WIDE = new Grid(Projection.LAT_LON, 10, 50, 0.001, 0.001, 3, 30_001);

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  @Test
  void jsonKeepsNoDataAndNoEchoApart() {
    JsonWriter.write(TestProducts.on(SMALL), out);
    JsonNode json = JsonMapper.shared().readTree(out.toByteArray());
    assertThat(json.at("/forecasts/0/leadMinutes").asDouble()).isEqualTo(2.5);
    assertThat(json.at("/forecasts/1"))
        .hasToString(
            "{\"leadMinutes\":5,\"validTime\":\"2024-07-01T12:05:00Z\","
                + "\"values\":[[null,0,12.25,0,0],[0,0,0,0,0],[0,0,0,0,47.5]],"
                + "\"inflow\":[[0,0,0,0,0],[1,0,0,0,0],[0,0,0,0,0]]}");
    assertThat(json.at("/warnings/0").asString()).isEqualTo(TestProducts.WARNING);
    assertThat(json.at("/nwp/rh").asString()).isEqualTo("c");
  }

  @Test
  void jsonRoundsNumbers() {
    Field field = new Field(1, 6, new float[] {0.05f, -3.2f, -0.001f, 9.996f, 100, 1.004f});
    JsonWriter.request(SMALL, List.of(new Frame(Instant.EPOCH, field)), List.of(), out);
    assertThat(out.toString(StandardCharsets.UTF_8)).contains("[[0.05,-3.2,0,10,100,1]]");
  }

  @Test
  void netcdfHoldsEveryValue(@TempDir Path folder) throws IOException {
    GriddedProduct gridded = TestProducts.on(WIDE);
    NetcdfWriter.write(gridded, out);
    SourceFile file = SourceFile.of(Files.write(folder.resolve("reply.nc"), out.toByteArray()));
    try (RadarIndex read = InputReader.index(file, ReadOptions.DEFAULT.with("forecasts", "keep"))) {
      assertThat(read.read(read.times().get(1)).dbz().values())
          .isEqualTo(gridded.leads().get(1).values().values());
    }
  }

  @Test
  void geoTiffHoldsEveryStrip() throws IOException {
    GeoTiffWriter.write(TestProducts.on(WIDE), out);
    Rasters bands = TiffReader.readTiff(out.toByteArray()).getFileDirectory().readRasters();
    assertThat(bands.getPixel(0, 0)).containsExactly(0f, Float.NaN);
    assertThat(bands.getPixel(30_000, 2)).containsExactly(0f, 47.5f);
  }

  @Test
  void pngIsClearWhereDryAndGreyWhereUnseen() throws IOException {
    Palette palette = Product.REFLECTIVITY.palette(Palette.Style.STANDARD);
    PngWriter.write(TestProducts.on(SMALL).leads().get(1).values(), palette, out);
    BufferedImage image = ImageIO.read(new ByteArrayInputStream(out.toByteArray()));
    assertThat(image.getRGB(0, 0)).isEqualTo(0x6e70757a);
    assertThat(image.getRGB(1, 0)).isZero();
    assertThat(image.getRGB(4, 2)).as("45 to 50 dBZ is orange").isEqualTo(0xfffd9500);
  }

  @ParameterizedTest
  @EnumSource
  void theColourBlindPaletteGetsEverDarker(Product product) {
    assertThat(product.palette(Palette.Style.COLOUR_BLIND).bands())
        .map(band -> Integer.parseInt(band.colour().substring(1), 16))
        .map(rgb -> -(0.2126 * (rgb >> 16) + 0.7152 * (rgb >> 8 & 255) + 0.0722 * (rgb & 255)))
        .doesNotHaveDuplicates()
        .isSorted();
  }
}

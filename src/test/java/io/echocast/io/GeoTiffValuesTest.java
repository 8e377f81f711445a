package io.echocast.io;

import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.io.format.SourceFile;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** A GeoTIFF's scale is applied once, and what is not a measurement is refused. */
class GeoTiffValuesTest extends ReaderTest {
  private static final String FROM_NETCDF =
      item("NETCDF_VARNAME", "", "dbz")
          + item("scale_factor", "", "0.5")
          + item("add_offset", "", "-32");
  private static final String OWN_SCALE =
      item("SCALE", "scale", "0.5") + item("OFFSET", "offset", "-32");

  @Test
  void theScaleOfTheSourceIsNotAppliedToUnscaledValues() throws IOException {
    assertThat(values(tiff(FROM_NETCDF + OWN_SCALE, false, false, 154))).containsExactly(45);
    assertThat(values(tiff(FROM_NETCDF, true, false, 45))).containsExactly(45);
    assertThat(values(tiff(FROM_NETCDF, false, false, 45))).containsExactly(45);
    assertThat(values(tiff(item("scale_factor", "", "0.5"), true, false, 45))).containsExactly(45);
    assertThat(values(tiff(item("scale_factor", "", "0.5"), false, false, 90))).containsExactly(45);
  }

  @Test
  void aPaletteNeedsAScaleOrUnits() throws IOException {
    SourceFile indexes = tiff("", false, true, 12);
    refused(() -> read(indexes)).hasMessageContaining("palette");
    assertThat(values(indexes, "units", "dBZ")).containsExactly(12);
    assertThat(values(tiff(OWN_SCALE, false, true, 154))).containsExactly(45);
  }

  @Test
  void bandsOfOneTimeAreNotTakenSilently() throws IOException {
    String time = item("DESCRIPTION", "description", "2024-09-25T08:00:00Z");
    SourceFile members = tiff(time + time.replace("\"0\"", "\"1\""), true, false, 40, 20);
    refused(() -> read(members)).hasMessageContaining("ensemble");
    assertThat(values(members, "variable", "2")).containsExactly(20);
    assertThat(values(members, "variable", "max")).containsExactly(40);
  }

  private SourceFile tiff(String items, boolean floats, boolean palette, int... bands)
      throws IOException {
    return file("a_202409250800Z.tif", TestFiles.tiff(items, floats, palette, bands));
  }

  private static String item(String name, String role, String value) {
    return "<Item name=\"%s\" sample=\"0\"%s>%s</Item>"
        .formatted(name, role.isEmpty() ? "" : " role=\"" + role + "\"", value);
  }
}

package io.echocast.web.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import io.echocast.grid.Grid;
import io.echocast.grid.Projection;
import io.echocast.io.write.JsonWriter;
import io.echocast.web.ServiceTest;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.IntStream;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.TestPropertySource;

/** The page in real Chromium, on a service of its own, which has no feed until the last test. */
@TestPropertySource(properties = "echocast.data-dir=target/test-data/${test.run}-page")
@DirtiesContext
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class PageTest extends ServiceTest {
  /** Where on the screen the radar picture has a colour: the count, mean x and mean y. */
  private static final String FIND_COLOUR =
      """
      const canvas = document.getElementById('radar'), box = canvas.getBoundingClientRect();
      const {data} = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      let count = 0, x = 0, y = 0;
      for (let i = 0; i < data.length / 4; i++) {
        if (data[4 * i + 3] == 255 && (data[4 * i] << 16 | data[4 * i + 1] << 8 | data[4 * i + 2]) == arguments[0]) {
          count++; x += i % canvas.width + 0.5; y += Math.floor(i / canvas.width) + 0.5;
        }
      }
      return [count, box.left + x / (count || 1) / canvas.width * box.width,
                     box.top + y / (count || 1) / canvas.height * box.height];""";

  private static final String DROP =
      """
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([arguments[1]], arguments[0]));
      document.getElementById('map').dispatchEvent(new DragEvent('drop', {dataTransfer, bubbles: true}));""";

  private static final int GREEN_OF_25_DBZ = 0x01c501;
  private static final int RED_OF_50_DBZ = 0xfd0000;

  private static Browser browser;

  @BeforeAll
  static void start() {
    browser = new Browser();
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.close();
    }
  }

  @AfterEach
  void nothingWentWrongOrLeftTheService() {
    assertThat(browser.run("return performance.getEntriesByType('resource').map(r => r.name)"))
        .asInstanceOf(InstanceOfAssertFactories.list(String.class))
        .allMatch(address -> address.startsWith(url("/")));
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void aFreshStartLoopsTheSimulatedStorm() throws IOException {
    browser.open(url("/"), 1360, 900);
    browser.until(() -> assertThat(browser.text("#lead")).startsWith("Forecast +"));
    assertThat(browser.text("#badges")).contains("Simulated storm");
    showLead(5);
    assertThat(find(GREEN_OF_25_DBZ)[0]).isPositive();
    assertThat(browser.text("#bands").split("\\s+")).hasSize(14).startsWith("5").endsWith("70");
    assertThat(browser.count(".arrow")).isGreaterThan(20);
    browser.until(() -> assertThat(browser.count(".coast")).isOne());
    browser.until(() -> assertThat(browser.count("#point-chart rect.observed")).isEqualTo(10));
    browser.screenshot("sample");
  }

  @Test
  void productMethodAndColoursSwitch() throws IOException {
    openSample(1360, 900);
    showLead(10);
    browser.find("#colour-blind").click();
    browser.until(() -> assertThat(find(GREEN_OF_25_DBZ)[0]).isZero());
    browser.screenshot("colour-blind");
    browser.find("#colour-blind").click();
    for (String product :
        List.of("rain-rate:Rain rate", "accumulation:Rain since", "probability:Chance of 30")) {
      String[] named = product.split(":");
      browser.choose("#product", named[0]);
      browser.until(() -> assertThat(browser.text("#legend-title")).startsWith(named[1]));
      assertThat(browser.text("#lead")).isEqualTo("Forecast +60 min");
      browser.screenshot(named[0]);
    }
    browser.choose("#method", "persistence");
    browser.until(() -> assertThat(browser.text("#facts")).contains("persistence"));
    assertThat(browser.count(".arrow")).isZero();
    Reply download = download("geotiff");
    assertThat(download.header("Nowcast-Method")).isEqualTo("persistence");
    assertThat(download.header("Content-Disposition")).contains("probability-", ".tif");
  }

  @Test
  void theKeyboardReachesTheMapAndTheLoop() {
    openSample(1360, 900);
    String centre = browser.text("#place");
    tabTo("map");
    press(Keys.ARROW_RIGHT);
    browser.until(
        () -> {
          press(Keys.ENTER);
          assertThat(browser.text("#place")).endsWith("°E").isNotEqualTo(centre);
        });
    tabTo("time");
    press(Keys.END, Keys.HOME, Keys.ARROW_RIGHT);
    browser.until(() -> assertThat(browser.text("#lead")).isEqualTo("Observed −48 min"));
    assertThat(browser.text("#play")).isEqualTo("Play");
    press(Keys.SPACE);
    assertThat(browser.text("#play")).isEqualTo("Pause");
  }

  @Test
  void aPhoneShowsTheMapAndItsSliderWithoutScrolling() throws IOException {
    openSample(375, 740);
    showLead(5);
    assertThat(browser.run("return document.documentElement.scrollWidth")).isEqualTo(375L);
    assertThat(browser.find("#map").getRect().getHeight()).isGreaterThan(350);
    assertThat(browser.find("#time").getRect().getY()).isLessThan(740 - 26);
    browser.screenshot("phone");
  }

  @Test
  void droppedFilesOnAProjectedGridSitInTheRightPlace() throws IOException {
    openSample(1360, 900);
    showLead(0);
    // Here the grid is turned by 30 degrees. PROJ puts row 20, column 100 at 60.578 N, 30.838 E.
    Grid grid =
        new Grid(
            Projection.of("+proj=stere +lat_0=90 +lon_0=0 +lat_ts=60 +R=6371000"),
            1_200_000,
            -2_600_000,
            4000,
            4000,
            120,
            120);
    browser.run(DROP, "radar.json", radar(grid, Instant.parse("2024-07-01T12:00:00Z"), 2));
    browser.until(
        () ->
            assertThat(browser.text("#badges")).contains("Your files").doesNotContain("Simulated"));
    browser.until(() -> assertThat(find(RED_OF_50_DBZ)[0]).isPositive());
    double[] echo = find(RED_OF_50_DBZ);
    new Actions(browser.driver)
        .moveToLocation((int) Math.round(echo[1]), (int) Math.round(echo[2]))
        .click()
        .perform();
    browser.until(() -> assertThat(browser.text("#point-summary")).startsWith("Raining now"));
    String[] place = browser.text("#place").split("°[NE] ?");
    // Half a cell is 0.018 degree north and 0.037 east.
    assertThat(Double.parseDouble(place[0])).isCloseTo(60.578, within(0.018));
    assertThat(Double.parseDouble(place[1])).isCloseTo(30.838, within(0.037));

    browser.run(DROP, "areas.geojson", area("<img src=x>", 30, 60, "{}"));
    browser.until(() -> assertThat(browser.text("#areas")).contains("<img src=x>", "mm, locally"));
    assertThat(download("netcdf").text()).contains("polar_stereographic");
    browser.screenshot("projected");
  }

  @Test
  void aRefusedFileShowsWhyAndNoPicture() {
    openSample(1360, 900);
    browser.run(DROP, "notes.nc", "not radar");
    browser.until(() -> assertThat(browser.text("#problem")).contains("notes.nc"));
    assertThat(browser.count("#radar")).isZero();
    browser.until(() -> assertThat(browser.text("#valid-time")).isEqualTo("No nowcast"));
    assertThat(browser.errors()).singleElement().asString().contains("400");
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void aFeedShowsItsAgeAlertsAndSkillAsFramesArrive() throws IOException {
    Grid grid = new Grid(Projection.LAT_LON, 5.51, 50.99, 0.02, 0.02, 120, 120);
    Instant now = Instant.now().truncatedTo(ChronoUnit.MINUTES);
    postJson(admin("/feeds/eifel/frames"), radar(grid, now.minusSeconds(3600), 10)).expect(202);
    String areas =
        String.join(
            ",",
            area("Wet", 7, 50, "{\"maxMm\": 20}"),
            area("Dry", 6, 49, "{\"maxMm\": 20}"),
            area("Far", 20, 50, "{\"maxMm\": 20}"));
    sendJson(
            "PUT",
            admin("/feeds/eifel/areas"),
            "{\"type\": \"FeatureCollection\", \"features\": [" + areas + "]}")
        .expect(200);
    browser.until(() -> assertThat(get("/feeds/eifel").json().get("run").isString()).isTrue());

    browser.open(url("/"), 1360, 900);
    browser.until(() -> assertThat(browser.text("#badges")).startsWith("Stale: radar 6"));
    browser.until(() -> assertThat(browser.count("#areas li")).isEqualTo(3));
    assertThat(browser.text("#areas")).doesNotContainIgnoringCase("no alert");

    postJson(admin("/feeds/eifel/frames"), radar(grid, now, 10)).expect(202);
    browser.until(() -> assertThat(browser.text("#badges")).startsWith("Live"));
    browser.until(() -> assertThat(browser.text("#areas .status-clear")).contains("Dry"));
    assertThat(browser.text("#areas .status-alert")).contains("Wet", "has passed 20 mm");
    assertThat(browser.text("#areas .status-unknown")).contains("Far");
    browser.until(() -> assertThat(browser.count("#skill-chart polyline")).isEqualTo(2));
    browser.until(
        () -> assertThat(browser.text("#facts")).contains(now.toString().substring(11, 16)));
    showLead(5);
    assertThat(download("json").json().get("feed").asString()).isEqualTo("eifel");
    browser.screenshot("feed");

    browser.until(() -> assertThat(browser.count(".storm-cell")).isEqualTo(1));
    assertThat(browser.count(".storm-track, .storm-forecast")).isEqualTo(2);
    double[] echo = find(RED_OF_50_DBZ);
    new Actions(browser.driver)
        .moveToLocation((int) Math.round(echo[1]), (int) Math.round(echo[2]))
        .perform();
    // 49 cells of 2.224 x 1.412 km.
    browser.until(
        () -> assertThat(browser.text(".leaflet-tooltip")).contains("52 dBZ, 154 km²", "still"));
    browser.find("#show-cells").sendKeys(Keys.SPACE);
    browser.until(() -> assertThat(browser.count(".storm")).isZero());
  }

  private void openSample(int width, int height) {
    browser.open(url("/"), width, height);
    browser.until(() -> assertThat(browser.count("#bands li")).isPositive());
  }

  private static void showLead(int lead) {
    browser.find("#time").sendKeys(Keys.END + Keys.ARROW_LEFT.toString().repeat(20 - lead));
    String label = lead == 0 ? "Latest radar" : "Forecast +" + 6 * lead + " min";
    browser.until(() -> assertThat(browser.text("#lead")).isEqualTo(label));
    browser.run("document.activeElement.blur()");
  }

  private static double[] find(int colour) {
    List<?> found = (List<?>) browser.run(FIND_COLOUR, colour);
    return found.stream().mapToDouble(number -> ((Number) number).doubleValue()).toArray();
  }

  private Reply download(String format) {
    URI link = URI.create(browser.find("[data-format=" + format + "]").getDomProperty("href"));
    return get(link.getRawPath() + "?" + link.getRawQuery()).expect(200);
  }

  private static void press(CharSequence... keys) {
    new Actions(browser.driver).sendKeys(keys).perform();
  }

  private static void tabTo(String id) {
    for (int tabs = 0;
        tabs < 20 && !id.equals(browser.run("return document.activeElement.id"));
        tabs++) {
      press(Keys.TAB);
    }
    assertThat(browser.run("return document.activeElement.id")).isEqualTo(id);
  }

  /** Frames with a still block of 52 dBZ around row 20 and column 100, and no data in the south. */
  private static String radar(Grid grid, Instant latest, int count) {
    Field dbz = Field.filled(grid.rows(), grid.columns(), 0);
    for (int i = 0; i < grid.cells(); i++) {
      int row = i / grid.columns();
      boolean echo = Math.abs(row - 20) <= 3 && Math.abs(i % grid.columns() - 100) <= 3;
      dbz.values()[i] = echo ? 52 : row > 100 ? Float.NaN : 0;
    }
    List<Frame> frames =
        IntStream.range(0, count)
            .mapToObj(k -> new Frame(latest.minusSeconds(360L * k), dbz))
            .toList();
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    JsonWriter.request(grid, frames, List.of(), body);
    return body.toString(StandardCharsets.UTF_8);
  }

  /** A square degree from its south-west corner. */
  private static String area(String name, int west, int south, String thresholds) {
    return """
        {"type": "Feature", "properties": {"name": "%1$s", "thresholds": %6$s}, "geometry": {"type": "Polygon",
         "coordinates": [[[%2$d, %3$d], [%4$d, %3$d], [%4$d, %5$d], [%2$d, %5$d], [%2$d, %3$d]]]}}"""
        .formatted(name, west, south, west + 1, south + 1, thresholds);
  }
}

package io.echocast.web.edr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.echocast.feeds.FeedClient;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/**
 * The radar has 3 x 2 cells of 0.01 degree, from 10 to 10.03 east and 50 to 50.02 north. Its echo
 * stands still, and 40 dBZ is 11.531 mm/h.
 */
class EdrRoutesTest extends FeedClient {
  private static final String DEGREES =
      "\"EPSG:4326\", \"x0\": 10.005, \"y0\": 50.015, \"dx\": 0.01, \"dy\": 0.01";

  private final String collection = feed.replace("/feeds", "/edr/collections");

  @Test
  void aClientFindsItsWayFromTheLandingPageToAPastRun() {
    push(DEGREES, -2, "[[30, 0, null], [0, 20, 0]]");
    push(DEGREES, 0, "[[40, 0, null], [0, 20, 0]]");

    JsonNode landing = get("/edr/?f=json").expect(200).json();
    assertThat(follow(landing, "conformance").get("conformsTo").toString())
        .contains("ogcapi-edr-1/1.1/conf/core");
    JsonNode own = get(collection).expect(200).json();
    assertThat(follow(landing, "data").get("collections")).contains(own);
    assertThat(own.at("/extent/spatial/bbox")).hasToString("[[10.0,50.0,10.03,50.02]]");
    assertThat(own.at("/extent/temporal/interval/0/1").asString()).isEqualTo(time(120));
    assertThat(own.get("parameter_names").propertyNames())
        .containsExactly("reflectivity", "rain_rate", "accumulation", "probability", "inflow");

    JsonNode instances = follow(own, "instance").get("instances");
    assertThat(instances).map(run -> run.get("id").asString()).containsExactly(time(-12), time(0));
    assertThat(follow(instances.get(0), "self")).isEqualTo(instances.get(0));
    String position = instances.at("/0/data_queries/position/link/href").asString();
    JsonNode past = get(URI.create(position).getPath() + "?coords=POINT(10.001+50.019)").json();
    assertThat(past.at("/ranges/reflectivity/values/0").asInt()).isEqualTo(30);
    assertThat(past.at("/echocast:run/warnings/0").asString()).contains("past run");
    assertThat(get(collection + "/instances/" + time(-1)).problem(404)).contains("/instances");
  }

  @Test
  void queriesGiveTheValuesOfTheirCellsAndTimes() {
    push(DEGREES, 0, "[[40, 0, null], [0, 20, 0]]");
    String one = "&parameter-name=reflectivity&datetime=" + time(30);

    Reply point = query("position?coords=POINT(10.001 50.019)&datetime=R2/" + time(30) + "/PT30M");
    assertThat(point.header("Content-Type")).isEqualTo("application/vnd.cov+json");
    assertThat(point.header("Nowcast-Stale")).isEqualTo("false");
    assertThat(point.json().at("/domain/axes/t/values"))
        .map(JsonNode::asString)
        .containsExactly(time(30), time(60));
    assertThat(point.json().at("/ranges/accumulation/values")).hasToString("[5.765,11.531]");

    assertThat(values("position?coords=MULTIPOINT((10.015 50.005),(10.025 50.015),(0 0))" + one))
        .isEqualTo("[20] [null] [null]");
    JsonNode cube = query("cube?z=0&bbox=10.01,49,0,11,51,9" + one).json();
    assertThat(cube.at("/domain/axes/x"))
        .hasToString("{\"start\":10.015,\"stop\":10.025,\"num\":2}");
    assertThat(cube.at("/domain/axes/y"))
        .hasToString("{\"start\":50.015,\"stop\":50.005,\"num\":2}");
    assertThat(cube.at("/ranges/reflectivity/values")).hasToString("[0,null,20,0]");
    assertThat(values("area?coords=POLYGON((10 50,10.022 50,10 50.022,10 50))" + one))
        .isEqualTo("[40,null,0,20]");
    assertThat(
            values(
                "area?coords=POLYGON((10.011 50.001,10.012 50.001,10.012 50.002,10.011 50.001))"
                    + one))
        .isEqualTo("[20]");
    assertThat(
            query("cube?bbox=10,50,11,51&datetime=../" + time(13))
                .json()
                .at("/ranges/inflow/shape"))
        .hasToString("[2,2,3]");
    assertThat(query("position?coords=POINT(50 10)").warnings())
        .anyMatch(warning -> warning.contains("covers none"));
  }

  /** pyproj puts the middle of the north-west cell at 116.311185 east and 38.576437 north. */
  @Test
  void aProjectedGridIsGivenInDegrees() {
    push(
        "\"EPSG:32650\", \"x0\": 440000, \"y0\": 4270000, \"dx\": 1000, \"dy\": 1000",
        0,
        "[[40, 0, 0], [0, 0, 0]]");

    JsonNode cube = query("cube?bbox=116,38,117,39&datetime=" + time(6)).json();

    assertThat(cube.at("/domain/axes/x/start").asDouble()).isCloseTo(116.311185, within(2e-4));
    assertThat(cube.at("/domain/axes/y/start").asDouble()).isCloseTo(38.576437, within(2e-4));
    assertThat(cube.at("/ranges/reflectivity/values").toString()).startsWith("[40,0,0,");
  }

  @Test
  void longitudesAreGivenAsTheQueryGaveThem() {
    push(DEGREES.replace("10.005", "269.995"), 0, "[[40, 0, null], [0, 20, 0]]");

    JsonNode area = query("area?coords=POLYGON((-91 49,-90 49,-90 51,-91 51,-91 49))").json();

    assertThat(area.at("/domain/axes/x/start").asDouble()).isEqualTo(-90.005);
    assertThat(area.at("/ranges/reflectivity/values/0").asInt()).isEqualTo(40);
    assertThat(get(collection).json().at("/extent/spatial/bbox/0/0").asDouble()).isEqualTo(-90.01);
  }

  @Test
  void aWrongQueryIsRefusedByItsCause() {
    push(DEGREES, 0, "[[40, 0, null], [0, 20, 0]]");
    String point = "position?coords=POINT(10 50)&";

    Map.ofEntries(
            Map.entry("position", "coords is missing"),
            Map.entry("position?coords=POINT(10 95)", "longitude first"),
            Map.entry("position?coords=POINT(10", "as in coords=POINT"),
            Map.entry(point + "coords=POINT(11 50)", "cannot be used"),
            Map.entry("area?coords=POINT(10 50)", "as in coords=POLYGON"),
            Map.entry("area?coords=POLYGON((10 50,11 51,11 50,10 51,10 50))", "crosses itself"),
            Map.entry("cube?bbox=50,10,51,11", "outside the radar's grid"),
            Map.entry(point + "parameter-name=rain", "rain_rate"),
            Map.entry(point + "parameter_names=inflow", "'parameter_names' is not known"),
            Map.entry(point + "datetime=2020-01-01T00:00", "with its zone"),
            Map.entry(point + "datetime=" + time(7), "every 6 minutes from " + time(6)),
            Map.entry(point + "crs=EPSG:3857", "Use crs=CRS84"),
            Map.entry(point + "f=GeoJSON", "Use f=CoverageJSON"),
            Map.entry(point + "members=2&exceeds=1", "units of one product"),
            Map.entry("instances?limit=1", "'limit' is not known"))
        .forEach(
            (query, cause) ->
                assertThat(get(collection + "/" + query.replace(" ", "%20")).problem(400))
                    .contains(cause));
  }

  /** Posts two like frames, of which the later is some steps after now. */
  private void push(String grid, int step, String values) {
    String body =
        """
        {"grid": {"crs": %s},
         "radar": [{"time": "%s", "values": %s}, {"time": "%s", "values": %3$s}]}"""
            .formatted(grid, time(6 * step - 6), values, time(6 * step));
    postJson(admin(feed + "/frames"), body).expect(202);
    settled();
  }

  private String time(int minutes) {
    return now.plusSeconds(60L * minutes).toString();
  }

  private Reply query(String query) {
    return get(collection + "/" + query.replace(" ", "%20")).expect(200);
  }

  /** The values of each coverage's one variable. */
  private String values(String query) {
    return query(query).json().findValues("ranges").stream()
        .map(ranges -> ranges.iterator().next().get("values").toString())
        .collect(Collectors.joining(" "));
  }

  private JsonNode follow(JsonNode document, String relation) {
    JsonNode link =
        document
            .get("links")
            .valueStream()
            .filter(one -> one.get("rel").asString().equals(relation))
            .findFirst()
            .orElseThrow();
    return send(HttpRequest.newBuilder(URI.create(link.get("href").asString()))).expect(200).json();
  }
}

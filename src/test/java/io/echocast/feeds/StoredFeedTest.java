package io.echocast.feeds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.echocast.grid.Frame;
import io.echocast.io.Delivery;
import io.echocast.io.ReadOptions;
import io.echocast.io.Source;
import io.echocast.products.ZrRelation;
import io.echocast.registry.DataDirectory;
import io.echocast.registry.Nowcasters;
import io.echocast.simulation.Storm;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;

/** Feeds on a folder of their own: started again, and filled from watched folders. */
class StoredFeedTest extends FeedClient {
  private final List<Feeds> started = new ArrayList<>();
  private final Map<String, String> properties = new HashMap<>();

  @Autowired private Nowcasters nowcasters;

  @AfterEach
  void stop() {
    started.forEach(Feeds::stop);
  }

  @Test
  void aNewProcessHasTheSameRunAlertsAndSkill() throws IOException {
    Feeds first = start();
    first.replaceAreas("a", JSON.readTree(square("town", 116.25, 38.55, "{\"maxMm\": 1}")));
    deliver(first, even(40, -3, -1));
    deliver(first, even(41, 0, 0));
    FeedStatus before = settled(first);

    // The first is never stopped, as a killed process is not.
    Feeds second = start();

    assertThat(second.get("a").run().published().id()).isEqualTo(before.run());
    assertThat(settled(second).skill()).isEqualTo(before.skill());
    assertThat(before.skill().scores()).isNotEmpty();
    assertThat(second.get("a").issue().alerts())
        .hasSize(1)
        .isEqualTo(first.get("a").issue().alerts());
  }

  @Test
  void aStormCellKeepsItsIdBeyondTheInputAndAcrossARestart() throws IOException {
    Feeds first = start();
    deliver(first, even(40, -14, -8));
    String id = first.get("a").cells(first.get("a").run()).get(0).id();
    deliver(first, even(40, -7, 0));

    Feed restarted = start().get("a");

    assertThat(restarted.cells(restarted.run()).get(0).id()).isEqualTo(id);
  }

  @Test
  void aDamagedFrameIsAGapAndWhatACrashLeftIsRemoved() throws IOException {
    deliver(start(), even(40, -4, 0));
    Path radar = folder.resolve("feeds/a/radar");
    Path damaged = DurableFiles.timed(radar, now.minus(STEP), ".field");
    Files.write(damaged, Arrays.copyOf(Files.readAllBytes(damaged), 40));
    Path leftover = Files.writeString(radar.resolve("x.unfinished"), "half");

    Run run = start().get("a").run();

    assertThat(run.referenceTime()).isEqualTo(now);
    assertThat(run.published().nowcast().warnings())
        .anyMatch(w -> w.contains(now.minus(STEP).toString()));
    assertThat(leftover).doesNotExist();
  }

  @Test
  void aFeedOfALaterFormatIsRefusedAndLeftAlone() throws IOException {
    Path areas = Files.createDirectories(folder.resolve("feeds/a")).resolve("areas.json");
    Files.writeString(areas, "{\"formatVersion\": 2}");

    Feeds feeds = start();

    assertThatThrownBy(() -> deliver(feeds, even(40, -1, 0)))
        .hasMessageContaining("cannot be read");
    assertThat(areas).hasContent("{\"formatVersion\": 2}");
  }

  @Test
  void theNumberOfFeedsIsBounded() {
    properties.put("echocast.feeds.max-feeds", "1");
    Feeds feeds = start();
    feeds.open("a");

    assertThatThrownBy(() -> feeds.open("b")).hasMessageContaining("echocast.feeds.max-feeds");
  }

  @Test
  void aWatchedFileIsReadOnlyOnceItStandsStill() throws IOException {
    Path inbox = folder.resolve("inbox");
    properties.put("echocast.feeds.watch.a.radar", inbox.toString());
    properties.put("echocast.feeds.watch.a.parameters.step-seconds", "360");
    Feeds feeds = start();
    FeedWatch watch = new FeedWatch(feeds, settings(), ReadOptions.DEFAULT);
    watch.poll("a", now);
    assertThat(settled(feeds).problems()).singleElement().asString().contains("missing");
    Storm storm = stormAt(2);
    byte[] last = radar(GRID, storm.frames(2, 1)).content();
    Files.write(
        Files.createDirectory(inbox).resolve("a.nc"), radar(GRID, storm.frames(0, 2)).content());
    Files.write(inbox.resolve("b.nc"), Arrays.copyOf(last, 1500));
    Files.write(inbox.resolve("c.nc.part"), last);

    watch.poll("a", now);
    watch.poll("a", now.plusSeconds(4));
    assertThat(settled(feeds).frames()).isZero();

    Files.write(inbox.resolve("b.nc"), Arrays.copyOf(last, 3000));
    watch.poll("a", now.plusSeconds(5));
    assertThat(settled(feeds).frames()).isEqualTo(2);
    assertThat(settled(feeds).problems()).isEmpty();

    // A writer that stalls leaves a file that is refused, and taken once it is whole.
    watch.poll("a", now.plusSeconds(10));
    assertThat(settled(feeds).problems()).singleElement().asString().contains("b.nc");
    Files.write(inbox.resolve("b.nc"), last);
    watch.poll("a", now.plusSeconds(11));
    watch.poll("a", now.plusSeconds(16));
    assertThat(settled(feeds).freshness().referenceTime()).isEqualTo(now);
    assertThat(settled(feeds).problems()).isEmpty();
  }

  private FeedSettings settings() {
    return new Binder(new MapConfigurationPropertySource(properties))
        .bindOrCreate("echocast.feeds", FeedSettings.class);
  }

  private Feeds start() {
    Feeds feeds =
        new Feeds(
            new DataDirectory(folder.toString()),
            settings(),
            nowcasters,
            ZrRelation.DEFAULT,
            new SimpleMeterRegistry());
    started.add(feeds);
    feeds.start();
    return feeds;
  }

  private void deliver(Feeds feeds, List<Frame> frames) throws IOException {
    Path file = Files.write(folder.resolve("upload.nc"), radar(GRID, frames).content());
    try (Delivery delivery =
        Delivery.of(List.of(Source.of(file)), List.of(), ReadOptions.DEFAULT)) {
      feeds.accept("a", delivery);
    }
    settled(feeds);
  }

  private static FeedStatus settled(Feeds feeds) {
    return await()
        .atMost(Duration.ofMinutes(3))
        .pollInterval(Duration.ofMillis(10))
        .until(() -> feeds.get("a").status(true), status -> !status.pending());
  }
}

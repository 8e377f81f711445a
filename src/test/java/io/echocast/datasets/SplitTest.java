package io.echocast.datasets;

import static io.echocast.datasets.TestEntries.frames;
import static io.echocast.datasets.TestEntries.sorted;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.summingInt;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.datasets.Split.Piece;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SplitTest {
  private static final int DAY = 24 * 60;

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void anUnbrokenArchiveIsCutAtMidnights(long seed) {
    List<FrameSeries> tenDays = sorted(frames("%d.nc", "a", 0, 6, 2400)).allSeries();

    Split.Result result = new Split("auto", 0.2, 0.1, seed).apply(tenDays);

    assertThat(result.by()).isEqualTo("days");
    assertThat(frameCounts(result))
        .isEqualTo(
            Map.of(SplitPart.TRAINING, 1680, SplitPart.VALIDATION, 480, SplitPart.TEST, 240));
    var sidesByDay =
        result.pieces().stream()
            .flatMap(p -> p.series().frames().stream().map(f -> Map.entry(f.time(), p.part())))
            .collect(
                groupingBy(
                    frame -> frame.getKey().truncatedTo(ChronoUnit.DAYS),
                    mapping(Map.Entry::getValue, toSet())));
    assertThat(sidesByDay.values()).hasSize(10).allMatch(sides -> sides.size() == 1);
    assertThat(new Split("auto", 0.2, 0.1, seed).apply(tenDays)).isEqualTo(result);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void aStormStaysWholeAcrossAGapAndAcrossTwoRecordsOfIt(long seed) {
    List<FrameSeries> allSeries =
        sorted(
                frames("a1.nc", "a", 0, 5, 20),
                frames("a2.nc", "a", 110, 5, 20),
                frames("a-reprocessed.nc", "other", 0, 5, 20),
                frames("b.nc", "b", 3 * DAY, 5, 30))
            .allSeries();

    Split.Result result = new Split("auto", 0.5, 0, seed).apply(allSeries);

    assertThat(result.by()).isEqualTo("events");
    assertThat(frameCounts(result).values()).containsExactlyInAnyOrder(60, 30);
  }

  @Test
  void eventsWithPlaceholderDatesAreStillSplit() {
    List<FrameSeries> allSeries =
        sorted(frames("a.nc", "a", 0, 5, 20), frames("b.nc", "b", 0, 5, 20)).allSeries();

    assertThat(frameCounts(new Split("auto", 0.2, 0, 1).apply(allSeries)))
        .isEqualTo(Map.of(SplitPart.TRAINING, 20, SplitPart.VALIDATION, 20));
  }

  @ParameterizedTest
  @ValueSource(strings = {"events", "days"})
  void aSingleEventIsLeftForTraining(String by) {
    List<FrameSeries> overMidnight = sorted(frames("a.nc", "a", DAY - 30, 5, 12)).allSeries();

    assertThat(frameCounts(new Split(by, 0.2, 0.2, 1).apply(overMidnight)))
        .isEqualTo(Map.of(SplitPart.TRAINING, 12));
  }

  private static Map<SplitPart, Integer> frameCounts(Split.Result result) {
    return result.pieces().stream()
        .collect(groupingBy(Piece::part, summingInt(piece -> piece.series().frames().size())));
  }
}

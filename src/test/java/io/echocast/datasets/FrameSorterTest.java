package io.echocast.datasets;

import static io.echocast.datasets.TestEntries.MIDNIGHT;
import static io.echocast.datasets.TestEntries.entry;
import static io.echocast.datasets.TestEntries.frames;
import static io.echocast.datasets.TestEntries.sorted;
import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.datasets.DatasetReport.Gap;
import io.echocast.datasets.FrameSeries.Entry;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FrameSorterTest {
  @Test
  void aMissingFrameEndsARunAndIsReported() {
    FrameSorter found = sorted(frames("%d.nc", "a", 0, 6, 12), frames("%d.nc", "a", 84, 6, 16));

    assertThat(shape(found)).containsExactly("12 x 6 min", "16 x 6 min");
    assertThat(found.gaps())
        .containsExactly(new Gap(MIDNIGHT.plusSeconds(66 * 60), MIDNIGHT.plusSeconds(84 * 60), 2));
    assertThat(found.completeness()).isEqualTo(28.0 / 30);
  }

  @Test
  void filesAndFoldersThatFollowEachOtherJoinAndCopiesCountOnce() {
    FrameSorter found =
        sorted(
            frames("b/2.nc", "a", 60, 5, 13),
            frames("a/1.nc", "a", 0, 5, 13),
            frames("a/1 copy.nc", "a", 0, 5, 13));

    assertThat(shape(found)).containsExactly("25 x 5 min");
    assertThat(found.extraTracks()).isZero();
  }

  @Test
  void differentStormsWithTheSameTimesStayApart() {
    FrameSorter found =
        sorted(
            frames("one.nc", "a", 0, 10, 29),
            frames("two.nc", "b", 0, 10, 29),
            frames("between.nc", "c", 5, 10, 29),
            frames("d/%d.nc", "d", 0, 10, 20),
            frames("e/%d.nc", "e", 100, 10, 20));

    assertThat(found.allSeries()).hasSize(5);
    assertThat(found.allSeries())
        .allSatisfy(
            series ->
                assertThat(
                        series.frames().stream()
                            .map(e -> e.file().replaceAll("\\d", ""))
                            .distinct())
                    .hasSize(1));
  }

  @Test
  void jitterAndASurplusFrameDoNotBreakARun() {
    List<Entry> jittered =
        IntStream.range(0, 20).mapToObj(i -> entry(i + ".nc", "a", i * 360L + i % 3 * 7)).toList();

    assertThat(shape(sorted(jittered, List.of(entry("extra.nc", "a", 5 * 360 + 170)))))
        .containsExactly("20 x 6 min");
  }

  @Test
  void aChangeOfCadenceStartsANewRun() {
    FrameSorter found =
        sorted(
            frames("%d.nc", "a", 0, 10, 15),
            frames("%d.nc", "a", 145, 5, 20),
            frames("%d.nc", "a", 255, 15, 12));

    assertThat(shape(found)).containsExactly("15 x 10 min", "20 x 5 min", "12 x 15 min");
  }

  @Test
  void framesEveryMinuteAreThinnedAndHourlyOnesMakeNoEvent() {
    assertThat(shape(sorted(frames("a.nc", "a", 0, 1, 60)))).containsExactly("30 x 2 min");
    assertThat(sorted(frames("a.nc", "a", 0, 60, 30)).allSeries()).isEmpty();
    assertThat(sorted(frames("a.nc", "a", 0, 6, 10)).allSeries()).isEmpty();
  }

  private static List<String> shape(FrameSorter sorter) {
    return sorter.allSeries().stream()
        .map(series -> series.frames().size() + " x " + series.step().toMinutes() + " min")
        .toList();
  }
}

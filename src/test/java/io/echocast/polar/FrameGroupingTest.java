package io.echocast.polar;

import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.polar.FrameGrouping.Start;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FrameGroupingTest {
  /** Takes volumes such as "A0 B100", in seconds, and gives each frame's time and volumes. */
  private static List<String> frames(String volumes) {
    List<Start> starts =
        Stream.of(volumes.split(" "))
            .map(
                v ->
                    new Start(
                        v.substring(0, 1), Instant.ofEpochSecond(Long.parseLong(v.substring(1)))))
            .toList();
    return FrameGrouping.of(starts, null).entrySet().stream()
        .map(
            frame ->
                frame.getKey().getEpochSecond()
                    + ":"
                    + frame.getValue().stream()
                        .map(start -> start.radar() + start.time().getEpochSecond())
                        .sorted()
                        .collect(Collectors.joining()))
        .toList();
  }

  @Test
  void radarsThatStartMinutesApartShareAFrame() {
    assertThat(frames("A0 B106 C164")).containsExactly("0:A0B106C164");
    assertThat(frames("A0 B120 C240 A361 B479 C602"))
        .containsExactly("0:A0B120C240", "361:A361B479C602");
  }

  @Test
  void aMissingVolumeLeavesTheOthersInTheirFrames() {
    assertThat(frames("B16 A305 B316 B616 A905 B916 A1205 B1216 A1505"))
        .containsExactly(
            "5:B16", "305:A305B316", "605:B616", "905:A905B916", "1205:A1205B1216", "1505:A1505");
  }

  @Test
  void theSlowestRadarSetsTheCadence() {
    assertThat(frames("A0 B10 B310 A600 B610 B910 A1200 B1210"))
        .containsExactly("0:A0B10", "600:A600B610", "1200:A1200B1210");
  }
}

package io.echocast.motion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.echocast.Blobs;
import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import io.echocast.grid.input.RadarSequence;
import io.echocast.motion.StormTrack.RelatedTrack;
import java.time.Instant;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrackersTest {
  private static final String FIRST = "19700101T000000Z-1";

  @ParameterizedTest
  @CsvSource({"0, 0", "1.3, -2.6", "-7, 9.5"})
  void correlationRecoversAKnownMotionBesideAGapInTheCoverage(float down, float right) {
    Blobs.Pattern showers = Blobs.showers(2);
    IntFunction<Field> frames =
        k ->
            Blobs.field(
                96,
                112,
                (r, c) -> r < 30 && c < 40 ? Double.NaN : showers.at(r - k * down, c - k * right));
    MotionField motion = Trec.estimate(Blobs.input(frames).radar()).orElseThrow();
    for (int place : new int[] {35, 60}) {
      assertThat(motion.downAt(place, place)).isCloseTo(down, within(0.2f));
      assertThat(motion.rightAt(place, place)).isCloseTo(right, within(0.2f));
    }
  }

  @Test
  void correlationFindsNothingInFlatEcho() {
    assertThat(Trec.estimate(Blobs.input(k -> Field.filled(48, 48, 25)).radar())).isEmpty();
  }

  @Test
  void continuityTakesOutASourceAndKeepsADriftAndATurn() {
    // The gradient of a bump is pure divergence; a drift and a rigid turn have none.
    Blobs.Pattern bump = (r, c) -> Math.exp(-((r - 12) * (r - 12) + (c - 12) * (c - 12)) / 18);
    Field down = Blobs.field(25, 25, (r, c) -> 1 + 0.1 * c + (r - 12) * bump.at(r, c));
    Field right = Blobs.field(25, 25, (r, c) -> 2 - 0.1 * r + (c - 12) * bump.at(r, c));
    MotionField corrected = Continuity.correct(new MotionField(16, down, right));
    assertThat(corrected.down().values())
        .containsExactly(Blobs.field(25, 25, (r, c) -> 1 + 0.1 * c).values(), within(0.03f));
    assertThat(corrected.right().values())
        .containsExactly(Blobs.field(25, 25, (r, c) -> 2 - 0.1 * r).values(), within(0.03f));
  }

  @Test
  void cellsThatMoveOppositeWaysEachGetTheirOwnVelocityAndKeepTheirIds() {
    List<StormTrack> tracks =
        follow(k -> both(Blobs.storm(20, 20 + 3 * k), Blobs.storm(60 - k, 80 - 2 * k)));
    assertThat(tracks).extracting(StormTrack::id).containsExactly(FIRST, "19700101T000000Z-2");
    assertThat(tracks.get(0).columnAfter(Blobs.STEP.multipliedBy(5))).isCloseTo(62, within(1e-6));
    assertThat(tracks.get(1).columnAfter(Blobs.STEP.multipliedBy(5))).isCloseTo(52, within(1e-6));
    assertThat(tracks.get(1).rowAfter(Blobs.STEP.multipliedBy(5))).isCloseTo(46, within(1e-6));
  }

  @Test
  void aSplitLeavesTheIdWithTheLargerPartAndMovesNeither() {
    List<StormTrack> tracks = follow(k -> bar(k >= 7));
    assertThat(tracks).extracting(StormTrack::id).containsExactly("19700101T004200Z-1", FIRST);
    assertThat(tracks).extracting(track -> track.cell().size()).containsExactly(100, 280);
    assertThat(tracks.get(0).splitFrom()).containsExactly(new RelatedTrack(FIRST, frame(7)));
    assertThat(tracks.get(1).splitFrom()).isEmpty();
    assertThat(tracks).extracting(StormTrack::trend).containsOnly(StormTrack.Change.NONE);
  }

  @Test
  void aMergeKeepsTheLargerPartsIdAndNamesTheOther() {
    List<StormTrack> tracks = follow(k -> bar(k < 7));
    assertThat(tracks).extracting(StormTrack::id).containsExactly("19700101T000000Z-2");
    assertThat(tracks.get(0).mergedFrom()).containsExactly(new RelatedTrack(FIRST, frame(7)));
    assertThat(tracks.get(0).trend()).isEqualTo(StormTrack.Change.NONE);
  }

  @Test
  void aSmallCellThatOutrunsItsOwnWidthIsFollowed() {
    List<StormTrack> tracks =
        follow(k -> (r, c) -> Math.abs(r - 9) < 2 && Math.abs(c - 9 - 3 * k) < 2 ? 40 : 0);
    assertThat(tracks).extracting(StormTrack::id).containsExactly(FIRST);
    assertThat(tracks.get(0).columnAfter(Blobs.STEP)).isCloseTo(39, within(1e-6));
  }

  @Test
  void aCellAtTheEdgeOfTheCoverageIsCutOffAndItsCentroidIsNotBelieved() {
    List<StormTrack> tracks =
        follow(k -> (r, c) -> c > 50 ? Double.NaN : Blobs.storm(30, 41 + k).at(r, c));
    assertThat(tracks.get(0).cell().cutOff()).isTrue();
    assertThat(tracks.get(0).trend()).isEqualTo(StormTrack.Change.NONE);
  }

  @Test
  void noTrackCrossesALongGap() {
    RadarSequence radar = Blobs.input(k -> Blobs.field(80, 100, bar(false))).radar();
    List<Frame> frames = List.of(radar.frames().get(0), radar.frames().get(4));
    assertThat(tracker(radar).follow(frames).tracks().get(0).firstSeen()).isEqualTo(frame(4));
  }

  private static Instant frame(int index) {
    return Instant.EPOCH.plus(Blobs.STEP.multipliedBy(index));
  }

  /** 10 x 40 cells, or 10 x 10 and 10 x 28 when it is broken. */
  private static Blobs.Pattern bar(boolean broken) {
    return (r, c) ->
        r >= 20 && r < 30 && c >= 20 && c < 60 && !(broken && c >= 30 && c < 32) ? 40 : 0;
  }

  private static Blobs.Pattern both(Blobs.Pattern one, Blobs.Pattern other) {
    return (r, c) -> Math.max(one.at(r, c), other.at(r, c));
  }

  private static List<StormTrack> follow(IntFunction<Blobs.Pattern> frames) {
    RadarSequence radar = Blobs.input(k -> Blobs.field(80, 100, frames.apply(k))).radar();
    return tracker(radar).follow(radar.frames()).tracks();
  }

  /** With a field that stands still, so that any motion is the tracker's own finding. */
  private static StormTracker tracker(RadarSequence radar) {
    return new StormTracker(radar.grid(), radar.step(), MotionField.uniform(0, 0));
  }
}

package io.echocast.training.samples;

import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import io.echocast.io.write.EventFileWriter;
import io.echocast.simulation.SimulatedStorm;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FrameFingerprintsTest {
  private static final SimulatedStorm STORM = SimulatedStorm.of(7, 64, 64);

  @Test
  void aFrameIsKnownByItsEchoAlone() {
    Field frame = Field.filled(8, 8, 30.5f);
    frame.values()[0] = 0;
    Field copy = Field.filled(8, 8, 30.49f);
    copy.values()[0] = Float.NaN;
    assertThat(FrameFingerprints.of(copy)).isPresent().isEqualTo(FrameFingerprints.of(frame));
    copy.values()[1] = 31;
    assertThat(FrameFingerprints.of(copy)).isNotEqualTo(FrameFingerprints.of(frame));
    assertThat(FrameFingerprints.of(Field.filled(8, 8, 0))).isEmpty();
  }

  @Test
  void aSampleHoldsBothEndsEveryTwentiethFrameAndWhatIsInherited(@TempDir Path folder)
      throws IOException {
    // The first two frames are dry, and frame k has 15 + k dBZ everywhere.
    List<Frame> frames =
        IntStream.range(0, 45)
            .mapToObj(
                k ->
                    new Frame(
                        SimulatedStorm.START.plusSeconds(360L * k),
                        Field.filled(64, 64, k < 2 ? 0 : 15 + k)))
            .toList();
    EventFileWriter.radar(folder.resolve("event.nc"), STORM.grid(), frames, "test");
    List<String> expected = new ArrayList<>(List.of("inherited"));
    for (int k : new int[] {2, 22, 42, 44}) {
      expected.add(FrameFingerprints.of(frames.get(k).dbz()).orElseThrow());
    }
    try (EventFolder events = new EventFolder(folder)) {
      assertThat(FrameFingerprints.sample(events, List.of("inherited")))
          .containsExactlyInAnyOrderElementsOf(expected);
    }
  }
}

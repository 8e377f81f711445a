package io.echocast.feeds;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class BacklogTest {
  private final Backlog backlog = new Backlog();

  @Test
  void aFrameIsScoredOnlyAfterEveryEarlierNowcast() {
    assertThat(backlog.add(minute(1), List.of(minute(1)), minute(0))).isTrue();
    assertThat(backlog.add(minute(2), List.of(minute(2)), minute(0))).isFalse();
    backlog.add(minute(3), List.of(minute(3)), minute(0));

    assertThat(backlog.next(minute(0)))
        .isEqualTo(new Backlog.Step(minute(1), List.of(minute(1), minute(2))));
    assertThat(backlog.next(minute(0))).isEqualTo(new Backlog.Step(minute(2), List.of(minute(3))));
    assertThat(backlog.next(minute(0))).isEqualTo(new Backlog.Step(minute(3), List.of()));
    assertThat(backlog.next(minute(0))).isNull();
    assertThat(backlog.busy()).isFalse();
  }

  @Test
  void aFeedThatFallsBehindSkipsToItsLatestFrameAndStillScoresAll() {
    backlog.add(minute(1), List.of(minute(1)), minute(1));
    backlog.add(minute(2), List.of(minute(2)), minute(2));

    assertThat(backlog.next(minute(30)))
        .isEqualTo(new Backlog.Step(minute(2), List.of(minute(1), minute(2))));
  }

  private static Instant minute(int minute) {
    return Instant.ofEpochSecond(60L * minute);
  }
}

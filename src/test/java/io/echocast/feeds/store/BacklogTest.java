package io.echocast.feeds.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class BacklogTest {

  @Test
  void aFrameIsScoredOnlyAfterEveryEarlierNowcast() {
    Backlog backlog = frame(frame(frame(Backlog.NONE, 1, 0), 2, 0), 3, 0);

    Backlog.PendingRun first = backlog.next(minute(0)).orElseThrow();

    assertThat(first.time()).isEqualTo(minute(1));
    assertThat(backlog.without(first).scorable()).containsExactly(minute(1), minute(2));
  }

  @Test
  void aFeedThatFallsBehindSkipsToItsLatestFrameAndStillScoresAll() {
    Backlog backlog = frame(frame(Backlog.NONE, 1, 1), 2, 2);

    Backlog.PendingRun next = backlog.next(minute(30)).orElseThrow();

    assertThat(next.time()).isEqualTo(minute(2));
    assertThat(backlog.without(next).toForecast()).isEmpty();
    assertThat(backlog.without(next).scorable()).containsExactly(minute(1), minute(2));
  }

  @Test
  void aNowcastThatIsAskedForWhileItIsBeingMadeIsMadeAgain() {
    Backlog backlog = frame(Backlog.NONE, 1, 5);
    Backlog.PendingRun inHand = backlog.next(minute(5)).orElseThrow();

    assertThat(frame(backlog, 1, 5).without(inHand).toForecast()).containsOnlyKeys(minute(1));
  }

  private static Backlog frame(Backlog backlog, int time, int now) {
    return backlog
        .withArrivals(List.of(minute(time)))
        .withArrivalsToScore()
        .withRequest(minute(time), minute(now));
  }

  private static Instant minute(int minute) {
    return Instant.ofEpochSecond(60L * minute);
  }
}

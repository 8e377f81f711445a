package io.echocast.cli.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class LoadStatisticsTest {
  @Test
  void oneWrongAnswerFailsTheLoadAndIsShown() {
    StringWriter text = new StringWriter();
    LoadStatistics statistics = new LoadStatistics(120, new PrintWriter(text));
    for (int sent = 1; statistics.takeRequest(); sent++) {
      statistics.answered(sent == 7 ? "500 broken" : null);
    }
    statistics.turnedAway();

    assertThat(statistics.end()).isFalse();
    assertThat(text.toString())
        .contains("Wrong answer: 500 broken", "119 right, 1 wrong; a 503 came 1 times")
        .containsPattern("(?m)^ +100 .*\\R +120 ");
  }
}

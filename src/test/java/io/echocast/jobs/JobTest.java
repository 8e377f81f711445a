package io.echocast.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.jobs.Job.Stage;
import java.util.List;
import org.junit.jupiter.api.Test;

class JobTest {
  @Test
  void timeLeftFollowsEachPhasesPaceAndItsWorkers() {
    List<Stage> stages =
        List.of(
            new Stage("shared", 0, JobState.SUCCEEDED, 60, 100, 600, 1, "a"),
            new Stage("lead-1", 1, JobState.RUNNING, 10, 50, 20, 1, "a"),
            new Stage("lead-2", 1, JobState.RUNNING, 30, 50, 60, 1, "b"),
            new Stage("lead-3", 1, JobState.QUEUED, 0, 50, 0, 0, null));

    // 40 + 20 + 50 steps are left, at 2 s each, on two workers. The first stage stopped early.
    assertThat(Job.secondsLeft(stages)).isEqualTo(110);
    assertThat(Job.progress(stages)).isEqualTo(0.56);
  }

  @Test
  void timeLeftIsUnknownBeforeTheFirstStep() {
    assertThat(Job.secondsLeft(List.of(new Stage("a", 0, JobState.RUNNING, 0, 9, 4, 1, "a"))))
        .isNull();
  }
}

package io.echocast.jobs;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.echocast.SmallDisk;
import io.echocast.jobs.JobSubmission.PlannedStage;
import io.echocast.jobs.StageQueue.Claim;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** What jobs promise, on whichever database a subclass opens. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class JobsContract {
  private JobFixture fixture;

  private interface Work {
    void run(StageContext stage) throws Exception;
  }

  private record Kind(String name, boolean trains, Work work) implements JobKind {
    @Override
    public void run(StageContext stage) throws Exception {
      work.run(stage);
    }
  }

  abstract JobFixture open(Path data) throws Exception;

  @BeforeAll
  void openRig(@TempDir Path data) throws Exception {
    fixture = open(data);
  }

  @AfterEach
  void clear() {
    fixture.stopWorkers();
    List.of("jobs", "training_tasks", "general_tasks")
        .forEach(table -> fixture.db.sql("delete from " + table).update());
  }

  @AfterAll
  void closeRig() {
    if (fixture != null) {
      fixture.close();
    }
  }

  @Test
  void phasesRunInOrderAndTwoWorkersShareOne() {
    List<String> ran = new CopyOnWriteArrayList<>();
    CyclicBarrier both = new CyclicBarrier(2);
    Kind kind =
        training(
            stage -> {
              if (stage.name().startsWith("lead")) {
                both.await(1, MINUTES);
              }
              ran.add(stage.name());
              stage.result(stage.request(Map.class).get("say") + " from " + stage.name());
            });
    fixture.startWorker("one", kind);
    fixture.startWorker("two", kind);

    Job job = fixture.ended(submit(kind, "shared", "lead-1 lead-2", "last"));

    assertThat(job.state()).isEqualTo(JobState.SUCCEEDED);
    assertThat(job.progress()).isEqualTo(1);
    assertThat(job.result().asString()).isEqualTo("it's \"so\" 雨 from last");
    assertThat(ran).hasSize(4).startsWith("shared").endsWith("last");
    assertThat(job.stages().subList(1, 3))
        .extracting(Job.Stage::worker)
        .containsExactlyInAnyOrder("one", "two");
  }

  @Test
  void aFullDiskIsNamedAndTheJobResumesOnceThereIsRoom(@TempDir Path folder) throws Exception {
    Path file = folder.resolve("checkpoint");
    Kind kind = training(stage -> Files.write(file, new byte[1 << 16]));
    try (SmallDisk disk = new SmallDisk(folder)) {
      disk.fill();
      fixture.startWorker("one", kind);

      Job failed = fixture.ended(submit(kind, "a"));
      assertThat(failed.error()).contains("data folder is full", "resume");

      disk.makeRoom();
      await().ignoreExceptions().until(() -> fixture.jobs.resume(kind, failed.id()) != null);
      assertThat(fixture.ended(failed).state()).isEqualTo(JobState.SUCCEEDED);
    }
  }

  @Test
  void aFailureEndsTheJobWithItsReasonAndAResumeSkipsWhatIsDone() {
    List<String> ran = new CopyOnWriteArrayList<>();
    AtomicBoolean broken = new AtomicBoolean(true);
    Kind kind =
        training(
            stage -> {
              ran.add(stage.name());
              if (stage.name().equals("b") && broken.getAndSet(false)) {
                throw new IllegalStateException("The disk is full.");
              }
            });
    fixture.startWorker("one", kind);
    Job failed = fixture.ended(submit(kind, "a", "b", "c"));

    assertThat(failed.error()).isEqualTo("Stage b failed. The disk is full.");
    assertThat(failed.stages())
        .extracting(Job.Stage::state)
        .containsExactly(JobState.SUCCEEDED, JobState.FAILED, JobState.CANCELLED);

    await().ignoreExceptions().until(() -> fixture.jobs.resume(kind, failed.id()) != null);
    assertThat(fixture.ended(failed).state()).isEqualTo(JobState.SUCCEEDED);
    assertThat(ran).containsExactly("a", "b", "b", "c");
  }

  @Test
  void cancellingStopsTheStageAndOtherWorkDoesNotWaitForTraining() throws Exception {
    CountDownLatch stopped = new CountDownLatch(1);
    Kind slow =
        training(
            stage -> {
              stage.progress(4, 10);
              untilStopped(stage);
              stopped.countDown();
            });
    Kind quick = new Kind("quick", false, stage -> {});
    fixture.startWorker("one", slow, quick);
    Job job = fixture.until(submit(slow, "a", "b"), now -> now.progress() > 0);

    assertThat(job.progress()).isEqualTo(0.2);
    assertThat(fixture.jobs.unfinishedOn("archive")).containsExactly(job.id());
    assertThat(fixture.ended(submit(quick, "a")).state()).isEqualTo(JobState.SUCCEEDED);
    assertThatThrownBy(() -> fixture.jobs.delete(slow, job.id())).hasMessageContaining("Cancel it");

    assertThat(fixture.jobs.cancel(slow, job.id()).state()).isEqualTo(JobState.CANCELLED);
    assertThat(stopped.await(1, MINUTES)).isTrue();
    fixture.stopWorkers();
    assertThat(fixture.jobs.get(job.id()).stages()).extracting(Job.Stage::attempts).endsWith(0);
    assertThat(fixture.jobs.unfinishedOn("archive")).isEmpty();
    fixture.jobs.delete(slow, job.id());
    assertThat(fixture.jobs.folder(job)).doesNotExist();
  }

  @Test
  void aWorkerThatShutsDownHandsItsStageOn() {
    Kind endless = training(JobsContract::untilStopped);
    JobWorker first = fixture.startWorker("one", endless);
    Job job = fixture.until(submit(endless, "a"), now -> now.state() == JobState.RUNNING);
    first.stop();
    assertThat(fixture.jobs.get(job.id()).stages().get(0).state()).isEqualTo(JobState.QUEUED);

    fixture.startWorker("two", training(stage -> {}));

    Job.Stage stage = fixture.ended(job).stages().get(0);
    assertThat(stage.state()).isEqualTo(JobState.SUCCEEDED);
    assertThat(stage.worker()).isEqualTo("two");
  }

  @Test
  void aDeadWorkersStageIsTakenOverAndItCannotReportAgain() {
    Kind kind = training(stage -> stage.loss("training", 20, 0.25));
    Job job = submit(kind, "a");
    Claim dead = fixture.queue.claim(job.id(), "a", "dead").orElseThrow();
    fixture.queue.addLossPoint(dead, "training", 10, 0.5);
    fixture.queue.addLossPoint(dead, "training", 30, 0.1);
    fixture
        .db
        .sql("update training_tasks set picked = true, last_heartbeat = ?")
        .param(StageQueue.now().minusHours(1))
        .update();

    fixture.startWorker("two", kind);

    assertThat(fixture.ended(job).stages().get(0).attempts()).isEqualTo(2);
    assertThat(fixture.jobs.curves(job).get(0).points())
        .containsExactly(new Job.Point(10, 0.5), new Job.Point(20, 0.25));
    assertThat(fixture.queue.report(dead, 5, 10, 1)).isFalse();
    fixture.queue.fail(dead, "Too late.");
    assertThat(fixture.jobs.get(job.id()).state()).isEqualTo(JobState.SUCCEEDED);
  }

  @Test
  void aStageThatKeepsKillingItsWorkerIsGivenUp() {
    Job job = submit(training(stage -> {}), "a");
    for (int i = 0; i < StageQueue.MAX_ATTEMPTS_WITHOUT_PROGRESS; i++) {
      assertThat(fixture.queue.claim(job.id(), "a", "doomed")).isPresent();
    }
    assertThat(fixture.queue.claim(job.id(), "a", "doomed")).isEmpty();
    assertThat(fixture.jobs.get(job.id()).error()).contains("died 5 times");
  }

  private static Kind training(Work work) {
    return new Kind("slow", true, work);
  }

  private static void untilStopped(StageContext stage) {
    await().atMost(Duration.ofMinutes(1)).until(stage::stopRequested);
  }

  private Job submit(JobKind kind, String... phases) {
    List<List<PlannedStage>> stages =
        Arrays.stream(phases)
            .map(p -> Arrays.stream(p.split(" ")).map(n -> new PlannedStage(n, 10)).toList())
            .toList();
    return fixture.jobs.submit(
        new JobSubmission(kind, Map.of("say", "it's \"so\" 雨"), stages, Set.of("archive")));
  }
}

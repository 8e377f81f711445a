package io.echocast.jobs;

import com.github.kagkarlsson.scheduler.SchedulerClient;
import com.github.kagkarlsson.scheduler.jdbc.DefaultJdbcCustomization;
import com.github.kagkarlsson.scheduler.task.TaskInstance;
import io.echocast.storage.ConflictException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Changes the states of jobs and stages. Each change is one transaction, which locks the job's row
 * and also queues the stages that follow. So a crash never leaves a job with nothing queued.
 */
@Component
class StageQueue {
  /** A stage fails once its worker has died this often without making progress. */
  static final int MAX_ATTEMPTS_WITHOUT_PROGRESS = 5;

  /**
   * One worker's attempt at a stage. It is no longer valid once another worker has taken the stage.
   */
  record Claim(String job, String stage, int attempt, double secondsBefore) {}

  private record Row(String state, int attempts, int fruitless, double seconds) {}

  private final JdbcClient db;
  private final TransactionTemplate transaction;
  private final DataSource transactional;

  StageQueue(JdbcClient db, TransactionTemplate transaction, DataSource dataSource) {
    this.db = db;
    this.transaction = transaction;
    this.transactional = new TransactionAwareDataSourceProxy(dataSource);
  }

  /** Queues the first phase that is not done, or ends the job. Call it within a transaction. */
  void advance(String job, TaskQueue taskQueue) {
    List<String> next =
        db.sql(
                """
                select name from job_stages where job_id = :job and state <> 'SUCCEEDED' and phase =
                  (select min(phase) from job_stages where job_id = :job and state <> 'SUCCEEDED')
                order by ordinal""")
            .param("job", job)
            .query((row, n) -> row.getString(1))
            .list();
    if (next.isEmpty()) {
      end(job, JobState.SUCCEEDED, null);
      return;
    }
    // It is due from the job's creation, so an older job's later phases run before a newer job.
    Instant due =
        db.sql("select created_at from jobs where id = ?")
            .param(job)
            .query(OffsetDateTime.class)
            .single()
            .toInstant();
    SchedulerClient client =
        SchedulerClient.Builder.create(transactional)
            .tableName(taskQueue.table())
            .jdbcCustomization(new DefaultJdbcCustomization(true))
            .build();
    for (int i = 0; i < next.size(); i++) {
      String id = String.join("/", job, next.get(i), UUID.randomUUID().toString());
      client.scheduleIfNotExists(
          new TaskInstance<Void>(TaskQueue.TASK, id), due.plusNanos(1000L * i));
    }
  }

  /** Takes a stage for a worker, unless nothing is left to do for it. */
  Optional<Claim> claim(String job, String stage, String worker) {
    return transaction.execute(status -> take(job, stage, worker));
  }

  private Optional<Claim> take(String job, String stage, String worker) {
    if (lock(job).hasEnded()) {
      return Optional.empty();
    }
    Row row =
        db.sql(
                "select state, attempts, fruitless, seconds from job_stages"
                    + " where job_id = ? and name = ?")
            .params(job, stage)
            .query(Row.class)
            .single();
    if (JobState.valueOf(row.state()) == JobState.SUCCEEDED) {
      return Optional.empty();
    }
    Claim claim = new Claim(job, stage, row.attempts() + 1, row.seconds());
    db.sql(
            "update job_stages set state = 'RUNNING', attempts = ?, fruitless = fruitless + 1,"
                + " worker = ? where job_id = ? and name = ?")
        .params(claim.attempt(), worker, job, stage)
        .update();
    db.sql("update jobs set state = 'RUNNING', started_at = coalesce(started_at, ?) where id = ?")
        .params(now(), job)
        .update();
    if (row.fruitless() >= MAX_ATTEMPTS_WITHOUT_PROGRESS) {
      fail(
          claim,
          ("Its worker died %d times without getting further, which usually means too little"
                  + " memory. Give the workers more, or lower the batch size.")
              .formatted(row.fruitless()));
      return Optional.empty();
    }
    return Optional.of(claim);
  }

  /** Records progress, and tells whether the worker should go on. */
  boolean report(Claim claim, long step, long steps, double seconds) {
    return db.sql(
                """
                update job_stages set
                  fruitless = case when :step > step then 0 else fruitless end,
                  step = case when :step >= 0 then :step else step end,
                  steps = case when :steps > 0 then :steps else steps end,
                  seconds = :seconds
                where job_id = :job and name = :stage and attempts = :attempt
                  and state = 'RUNNING'""")
            .param("step", step)
            .param("steps", steps)
            .param("seconds", claim.secondsBefore() + seconds)
            .param("job", claim.job())
            .param("stage", claim.stage())
            .param("attempt", claim.attempt())
            .update()
        == 1;
  }

  /** Adds a point to a loss curve, and deletes any later points that a crashed attempt left. */
  void addLossPoint(Claim claim, String curve, long step, double loss) {
    transaction.executeWithoutResult(
        status -> {
          db.sql(
                  "delete from job_losses where job_id = ? and stage = ? and curve = ? and step >= ?")
              .params(claim.job(), claim.stage(), curve, step)
              .update();
          db.sql("insert into job_losses (job_id, stage, curve, step, loss) values (?, ?, ?, ?, ?)")
              .params(claim.job(), claim.stage(), curve, step, loss)
              .update();
        });
  }

  void succeed(Claim claim, TaskQueue taskQueue, @Nullable String result) {
    transaction.executeWithoutResult(
        status -> {
          if (!leave(claim, JobState.SUCCEEDED)) {
            return;
          }
          if (result != null) {
            db.sql("update jobs set result = ? where id = ?").params(result, claim.job()).update();
          }
          long othersInPhase =
              db.sql(
                      """
                      select count(*) from job_stages where job_id = :job and state <> 'SUCCEEDED'
                        and phase =
                          (select phase from job_stages where job_id = :job and name = :stage)""")
                  .param("job", claim.job())
                  .param("stage", claim.stage())
                  .query(Long.class)
                  .single();
          if (othersInPhase == 0) {
            advance(claim.job(), taskQueue);
          }
        });
  }

  void fail(Claim claim, String reason) {
    transaction.executeWithoutResult(
        status -> {
          if (leave(claim, JobState.FAILED)) {
            end(claim.job(), JobState.FAILED, "Stage " + claim.stage() + " failed. " + reason);
          }
        });
  }

  /** Gives up an unfinished stage, and returns whether it still has to be run. */
  boolean release(Claim claim) {
    return Boolean.TRUE.equals(transaction.execute(status -> leave(claim, JobState.QUEUED)));
  }

  void cancel(String job) {
    transaction.executeWithoutResult(
        status -> {
          JobState state = lock(job);
          if (!state.hasEnded()) {
            end(job, JobState.CANCELLED, null);
          } else if (state != JobState.CANCELLED) {
            throw new ConflictException("Job %s has already %s.".formatted(job, state.key()));
          }
        });
  }

  void resume(String job, TaskQueue taskQueue) {
    transaction.executeWithoutResult(
        status -> {
          JobState state = lock(job);
          if (state != JobState.CANCELLED && state != JobState.FAILED) {
            throw new ConflictException(
                "Only a cancelled or failed job can be resumed, and the state of %s is '%s'."
                    .formatted(job, state.key()));
          }
          requireNoWorker(job);
          db.sql("delete from " + taskQueue.table() + " where task_instance like ?")
              .param(job + "/%")
              .update();
          db.sql("update jobs set state = 'QUEUED', error = null, finished_at = null where id = ?")
              .param(job)
              .update();
          db.sql(
                  "update job_stages set state = 'QUEUED', fruitless = 0"
                      + " where job_id = ? and state <> 'SUCCEEDED'")
              .param(job)
              .update();
          advance(job, taskQueue);
        });
  }

  /** Refuses while a worker may still be writing to the job's folder. */
  void requireNoWorker(String job) {
    for (TaskQueue taskQueue : TaskQueue.values()) {
      String sql =
          "select count(*) from " + taskQueue.table() + " where picked and task_instance like ?";
      if (db.sql(sql).param(job + "/%").query(Long.class).single() > 0) {
        throw new ConflictException(
            "A worker is still stopping job %s. Try again in a moment.".formatted(job));
      }
    }
  }

  private boolean leave(Claim claim, JobState state) {
    lock(claim.job());
    return db.sql(
                "update job_stages set state = ?, fruitless = 0"
                    + " where job_id = ? and name = ? and attempts = ? and state = 'RUNNING'")
            .params(state.name(), claim.job(), claim.stage(), claim.attempt())
            .update()
        == 1;
  }

  private void end(String job, JobState state, @Nullable String error) {
    db.sql("update jobs set state = ?, error = ?, finished_at = ? where id = ?")
        .param(state.name())
        .param(error)
        .param(now())
        .param(job)
        .update();
    db.sql(
            "update job_stages set state = 'CANCELLED'"
                + " where job_id = ? and state in ('QUEUED', 'RUNNING')")
        .param(job)
        .update();
  }

  /** Locks a job's row and returns its state. A deleted job counts as cancelled. */
  private JobState lock(String job) {
    return db.sql("select state from jobs where id = ? for update")
        .param(job)
        .query(String.class)
        .optional()
        .map(JobState::valueOf)
        .orElse(JobState.CANCELLED);
  }

  static OffsetDateTime now() {
    return OffsetDateTime.now(ZoneOffset.UTC);
  }
}

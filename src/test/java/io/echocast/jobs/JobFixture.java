package io.echocast.jobs;

import static org.awaitility.Awaitility.await;

import com.zaxxer.hikari.HikariDataSource;
import io.echocast.storage.DataDirectory;
import io.echocast.storage.Database;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.flywaydb.core.Flyway;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** The job framework on a database, without the rest of the service. */
final class JobFixture implements AutoCloseable {
  final HikariDataSource pool = new HikariDataSource();
  final JdbcClient db;
  final StageQueue queue;
  final Jobs jobs;
  private final String url;
  private final List<JobWorker> workers = new ArrayList<>();

  JobFixture(String url, String user, String password, Path data) {
    this.url = url;
    pool.setJdbcUrl(url);
    pool.setUsername(user);
    pool.setPassword(password);
    Flyway.configure().dataSource(pool).load().migrate();
    db = JdbcClient.create(pool);
    var transaction = new TransactionTemplate(new DataSourceTransactionManager(pool));
    queue = new StageQueue(db, transaction, pool);
    jobs = new Jobs(db, transaction, queue, new DataDirectory(data.toString()));
  }

  JobWorker startWorker(String name, JobKind... kinds) {
    var settings = new JobSettings(true, Duration.ofMillis(20), Duration.ofSeconds(5), 1, name);
    var worker = new JobWorker(pool, new Database(url), jobs, queue, List.of(kinds), settings);
    workers.add(worker);
    worker.start();
    return worker;
  }

  void stopWorkers() {
    workers.stream().filter(JobWorker::isRunning).forEach(JobWorker::stop);
  }

  Job until(Job job, Predicate<Job> condition) {
    return await()
        .atMost(Duration.ofMinutes(1))
        .pollInterval(Duration.ofMillis(10))
        .until(() -> jobs.get(job.id()), condition);
  }

  Job ended(Job job) {
    return until(job, now -> now.state().hasEnded());
  }

  @Override
  public void close() {
    stopWorkers();
    pool.close();
  }
}

package io.echocast.jobs;

import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.testcontainers.postgresql.PostgreSQLContainer;

class ContainerJobsTest extends JobsContract {
  @AutoClose private PostgreSQLContainer postgres;

  @Override
  JobFixture open(Path data) {
    postgres = ContainerPostgres.start();
    return new JobFixture(
        postgres.getJdbcUrl(), postgres.getUsername(), postgres.getPassword(), data);
  }
}

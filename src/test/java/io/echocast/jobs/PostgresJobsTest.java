package io.echocast.jobs;

import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;

class PostgresJobsTest extends JobsContract {
  @AutoClose private LocalPostgres postgres;

  @Override
  JobFixture open(Path data) throws Exception {
    postgres = new LocalPostgres();
    return new JobFixture(postgres.url(), LocalPostgres.USER, "", data);
  }
}

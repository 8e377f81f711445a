package io.echocast.jobs;

import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;

class PostgresJobsTest extends JobsContract {
  @AutoClose private LocalPostgres postgres;

  @Override
  JobRig open(Path data) throws Exception {
    postgres = new LocalPostgres();
    return new JobRig(postgres.url(), LocalPostgres.USER, "", data);
  }
}

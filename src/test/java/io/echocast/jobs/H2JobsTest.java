package io.echocast.jobs;

import java.nio.file.Path;

class H2JobsTest extends JobsContract {
  @Override
  JobFixture open(Path data) {
    return new JobFixture("jdbc:h2:mem:jobs;LOCK_TIMEOUT=30000", "test", "", data);
  }
}

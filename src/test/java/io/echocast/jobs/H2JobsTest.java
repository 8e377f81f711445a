package io.echocast.jobs;

import java.nio.file.Path;

class H2JobsTest extends JobsContract {
  @Override
  JobRig open(Path data) {
    return new JobRig("jdbc:h2:mem:jobs;LOCK_TIMEOUT=30000", "test", "", data);
  }
}

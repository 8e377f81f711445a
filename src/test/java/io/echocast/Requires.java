package io.echocast;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** What some tests need beyond the JDK. Without it they skip with a reason, except in CI. */
public final class Requires {
  private Requires() {}

  /** A file or folder of the real data that lies beside the checkout. */
  public static Path shared(String name) {
    Path path = Path.of("..", "shared", name).toAbsolutePath().normalize();
    that(Files.exists(path), "needs ../shared/" + name);
    return path;
  }

  /** Skips the test unless {@code present}; fails it instead under {@code .ci/run}. */
  public static void that(boolean present, String reason) {
    if (Boolean.parseBoolean(System.getenv("ECHOCAST_REQUIRE_ALL"))) {
      assertTrue(present, reason);
    }
    assumeTrue(present, reason);
  }
}

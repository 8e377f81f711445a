package io.echocast.jobs;

import io.echocast.Requires;
import org.testcontainers.postgresql.PostgreSQLContainer;

/** PostgreSQL in Docker, for machines that have it. */
public final class ContainerPostgres {
  private ContainerPostgres() {}

  public static PostgreSQLContainer start() {
    Requires.docker();
    PostgreSQLContainer container = new PostgreSQLContainer("postgres:17-alpine");
    container.start();
    return container;
  }
}

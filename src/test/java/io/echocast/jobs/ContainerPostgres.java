package io.echocast.jobs;

import io.echocast.Requires;
import org.testcontainers.postgresql.PostgreSQLContainer;

/** PostgreSQL in Docker, for machines that have it. */
final class ContainerPostgres {
  private ContainerPostgres() {}

  static PostgreSQLContainer start() {
    Requires.docker();
    PostgreSQLContainer container = new PostgreSQLContainer("postgres:17-alpine");
    container.start();
    return container;
  }
}

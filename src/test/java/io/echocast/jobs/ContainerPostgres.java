package io.echocast.jobs;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.postgresql.PostgreSQLContainer;

/** PostgreSQL in Docker, for machines that have it. */
final class ContainerPostgres {
  private ContainerPostgres() {}

  static PostgreSQLContainer start() {
    assumeTrue(
        System.getenv("DOCKER_HOST") != null || Files.exists(Path.of("/var/run/docker.sock")),
        "needs Docker: neither DOCKER_HOST nor its usual socket is there");
    assumeTrue(DockerClientFactory.instance().isDockerAvailable(), "needs a Docker engine");
    PostgreSQLContainer container = new PostgreSQLContainer("postgres:17-alpine");
    container.start();
    return container;
  }
}

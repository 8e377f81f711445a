package io.echocast.registry;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** At start, deletes the data sets and models that a killed process left half-written. */
@Component
class Leftovers implements SmartInitializingSingleton {
  /** With a shared database, a younger draft may be another process's work in hand. */
  private static final Duration ABANDONED = Duration.ofDays(1);

  private final JdbcClient db;
  private final Database database;
  private final DataDirectory data;

  Leftovers(JdbcClient db, Database database, DataDirectory data) {
    this.db = db;
    this.database = database;
    this.data = data;
  }

  @Override
  public void afterSingletonsInstantiated() {
    for (String kind : List.of("datasets", "models")) {
      try (Stream<Path> folders = Files.list(data.folder(kind))) {
        for (Path folder : folders.toList()) {
          if (isAbandoned(folder) && !isRegistered(kind, folder)) {
            DataDirectory.delete(folder);
          }
        }
      } catch (IOException e) {
        LoggerFactory.getLogger(Leftovers.class).warn("Cannot tidy the {}: {}", kind, e.toString());
      }
    }
  }

  private boolean isAbandoned(Path folder) throws IOException {
    Path mark = folder.resolve(Draft.MARK);
    return Files.exists(mark)
        && (database.isEmbedded()
            || Files.getLastModifiedTime(mark).toInstant().plus(ABANDONED).isBefore(Instant.now()));
  }

  private boolean isRegistered(String table, Path folder) {
    return db.sql("select count(*) from " + table + " where id = ?")
            .param(folder.getFileName().toString())
            .query(Long.class)
            .single()
        > 0;
  }
}

package io.echocast.storage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Deletes the data sets and models that a killed process or a lost database left as drafts. */
@Component
class DraftCleanup implements SmartInitializingSingleton {
  /** A younger draft may be work in hand, here or in another process. */
  private static final Duration ABANDONED = Duration.ofDays(1);

  private final JdbcClient db;
  private final Database database;
  private final DataDirectory data;

  DraftCleanup(JdbcClient db, Database database, DataDirectory data) {
    this.db = db;
    this.database = database;
    this.data = data;
  }

  @Override
  public void afterSingletonsInstantiated() {
    tidy(database.isEmbedded() ? Instant.MAX : Instant.now().minus(ABANDONED));
  }

  @Scheduled(initialDelay = 1, fixedDelay = 1, timeUnit = TimeUnit.HOURS)
  void tidyOld() {
    tidy(Instant.now().minus(ABANDONED));
  }

  private void tidy(Instant before) {
    for (String kind : List.of("datasets", "models")) {
      try (Stream<Path> folders = Files.list(data.folder(kind))) {
        for (Path folder : folders.toList()) {
          if (isDraftFrom(before, folder) && !isRegistered(kind, folder)) {
            DataDirectory.delete(folder);
          }
        }
      } catch (IOException | StorageException | DataAccessException e) {
        LoggerFactory.getLogger(DraftCleanup.class)
            .warn("Cannot tidy the {}: {}", kind, e.toString());
      }
    }
  }

  private static boolean isDraftFrom(Instant before, Path folder) throws IOException {
    Path mark = folder.resolve(DraftFolder.MARK);
    return Files.exists(mark) && Files.getLastModifiedTime(mark).toInstant().isBefore(before);
  }

  private boolean isRegistered(String table, Path folder) {
    return db.sql("select count(*) from " + table + " where id = ?")
            .param(folder.getFileName().toString())
            .query(Long.class)
            .single()
        > 0;
  }
}

package io.echocast.registry;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.simple.JdbcClient;

class DatabaseTest {
  @TempDir Path folder;

  private HikariDataSource open(String name) {
    return new Database("").dataSource(new DataDirectory(folder.resolve(name).toString()), "", "");
  }

  /** A copy of the open file is what a killed process leaves behind. */
  @Test
  void everyCommitSurvivesACrashWhileSpaceIsBeingReused() throws IOException {
    try (HikariDataSource live = open("live")) {
      JdbcClient db = JdbcClient.create(live);
      db.sql("create table marks (n int primary key)").update();
      // Otherwise H2 reuses space only after 45 seconds.
      db.sql("set retention_time 1").update();
      for (int n = 1; n <= 20; n++) {
        db.sql("insert into marks values (?)").param(n).update();
        Path left = Files.createDirectories(folder.resolve("crash" + n + "/database"));
        Files.copy(folder.resolve("live/database/echocast.mv.db"), left.resolve("echocast.mv.db"));
        try (HikariDataSource restarted = open("crash" + n)) {
          assertThat(
                  JdbcClient.create(restarted)
                      .sql("select count(*) from marks")
                      .query(Integer.class)
                      .single())
              .isEqualTo(n);
        }
      }
    }
  }
}

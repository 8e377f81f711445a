package io.echocast.storage;

import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** Locks that all processes on one database share, to make a check and a change atomic. */
@Component
public final class DatabaseLocks {
  /** The rows of the table {@code locks}. */
  public enum Name {
    FEEDS,
    MODELS
  }

  private final JdbcClient db;
  private final TransactionTemplate transaction;

  public DatabaseLocks(JdbcClient db, TransactionTemplate transaction) {
    this.db = db;
    this.transaction = transaction;
  }

  /** Runs a few statements as one transaction, while no other process holds that lock. */
  public void holding(Name lock, Runnable statements) {
    transaction.executeWithoutResult(
        status -> {
          db.sql("select name from locks where name = ? for update")
              .param(lock.name())
              .query(String.class)
              .single();
          statements.run();
        });
  }
}

package io.echocast.storage;

import java.security.SecureRandom;
import java.util.HexFormat;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The admin token of a service that was given none. */
@Component
public final class GeneratedAdminToken {
  private static final Logger LOG = LoggerFactory.getLogger(GeneratedAdminToken.class);
  private static final SecureRandom RANDOM = new SecureRandom();

  private final JdbcClient db;
  private final Database database;

  GeneratedAdminToken(JdbcClient db, Database database) {
    this.db = db;
    this.database = database;
  }

  /**
   * Generates a token and logs it. Processes that share a database all use the first one generated.
   */
  public String announce() {
    byte[] bytes = new byte[24];
    RANDOM.nextBytes(bytes);
    String made = HexFormat.of().formatHex(bytes);
    if (database.isEmbedded()) {
      LOG.warn("echocast.admin-token is not set. Until the next start the admin token is {}", made);
      return made;
    }
    String shared = share(made);
    LOG.warn("echocast.admin-token is not set. On this database the admin token is {}", shared);
    return shared;
  }

  private String share(String made) {
    try {
      db.sql("insert into admin_token (id, token) values (1, ?)").param(made).update();
      return made;
    } catch (DuplicateKeyException e) {
      return db.sql("select token from admin_token").query(String.class).single();
    }
  }
}

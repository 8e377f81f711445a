package io.echocast.feeds.store;

import io.echocast.feeds.alerts.AlertOutcome;
import io.echocast.storage.DurableFiles;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import tools.jackson.databind.json.JsonMapper;

/** The stored messages about a feed's alerts. They are its CAP feed and its alert history. */
@Component
public final class AlertLog {
  private static final String SELECT =
      "select id, created_at, type, alert_id, format_version, data from alert_log where folder = :folder and ";

  private final JdbcClient db;

  public AlertLog(JdbcClient db) {
    this.db = db;
  }

  /** Every message, oldest first, about the given alerts and those that had one since a time. */
  public List<Notice> messages(String folder, Collection<String> alertIds, Instant since) {
    return db.sql(
            SELECT
                + "(alert_id in (:ids) or alert_id in (select alert_id from alert_log where folder = :folder and created_at >= :since)) order by seq")
        .param("folder", folder)
        .param("ids", alertIds.isEmpty() ? List.of("") : alertIds)
        .param("since", since.atOffset(ZoneOffset.UTC))
        .query(AlertLog::notice)
        .list();
  }

  /**
   * The messages about one alert up to the given message, oldest first. Empty if it is not kept.
   */
  public List<Notice> messagesUpTo(String folder, String id) {
    return db.sql(
            SELECT
                + "alert_id = (select alert_id from alert_log where id = :id) and seq <= (select seq from alert_log where id = :id) order by seq")
        .param("folder", folder)
        .param("id", id)
        .query(AlertLog::notice)
        .list();
  }

  /** The latest history entries that ended within a span of radar time, newest first. */
  public List<AlertOutcome> outcomes(
      String folder,
      @Nullable Instant from,
      @Nullable Instant to,
      @Nullable String area,
      int most) {
    return db.sql(
            SELECT
                + "ended_at between :from and :to"
                + (area == null ? "" : " and area = :area")
                + " order by seq desc limit :most")
        .param("folder", folder)
        .param("from", bounded(from == null ? Instant.MIN : from))
        .param("to", bounded(to == null ? Instant.MAX : to))
        .param("area", area)
        .param("most", most)
        .query((row, n) -> Objects.requireNonNull(notice(row, n).outcome()))
        .list();
  }

  /** Deletes the misses, and all messages of the alerts, that were finished before a time. */
  public void expire(Instant before) {
    db.sql(
            "delete from alert_log where created_at < :before and (alert_id is null or alert_id in (select alert_id from alert_log where type = :ended and created_at < :before))")
        .param("before", before.atOffset(ZoneOffset.UTC))
        .param("ended", Notice.ENDED)
        .update();
  }

  void add(String folder, Notice notice) {
    AlertOutcome outcome = notice.outcome();
    Instant ended = outcome == null ? null : outcome.endedAt();
    db.sql(
            "insert into alert_log (id, folder, created_at, type, alert_id, area, ended_at, format_version, data) values (?, ?, ?, ?, ?, ?, ?, ?, ?)")
        .params(
            Arrays.asList(
                notice.id(),
                folder,
                bounded(notice.time()),
                notice.type(),
                notice.alertId(),
                outcome == null ? null : outcome.area(),
                ended == null ? null : bounded(ended),
                DurableFiles.FORMAT_VERSION,
                notice.data().toString()))
        .update();
  }

  void deleteAll(String folder) {
    db.sql("delete from alert_log where folder = ?").param(folder).update();
  }

  /** A time within the years that every database takes. */
  private static OffsetDateTime bounded(Instant time) {
    Instant last = Instant.parse("9999-01-01T00:00:00Z");
    Instant first = Instant.parse("1600-01-01T00:00:00Z");
    return (time.isAfter(last) ? last : time.isBefore(first) ? first : time)
        .atOffset(ZoneOffset.UTC);
  }

  private static Notice notice(ResultSet row, int number) throws SQLException {
    DurableFiles.requireVersion("An alert's message", row.getInt(5));
    return new Notice(
        row.getString(1),
        row.getObject(2, OffsetDateTime.class).toInstant(),
        row.getString(3),
        row.getString(4),
        JsonMapper.shared().readTree(row.getString(6)));
  }
}

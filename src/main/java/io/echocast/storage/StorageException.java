package io.echocast.storage;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The data folder cannot be read or written. That is not the request's fault, and may be temporary.
 */
public final class StorageException extends UncheckedIOException {
  private static final long serialVersionUID = 1L;

  /** Java reports the operating system's error only as text. */
  private static final Pattern DISK_FULL =
      Pattern.compile("(?i)no space left|quota exceeded|not enough space");

  private static final String POSTGRESQL_DISK_FULL = "53100";

  /** {@code message} is for the log, and may name a path. */
  public StorageException(String message, IOException cause) {
    super(message, cause);
  }

  /** Whether a fault of a file or of the database comes from a full disk. */
  public static boolean isFull(Throwable fault) {
    return Stream.iterate(fault, Objects::nonNull, Throwable::getCause)
        .limit(20)
        .anyMatch(
            cause ->
                (cause instanceof SQLException sql
                        && POSTGRESQL_DISK_FULL.equals(sql.getSQLState()))
                    || (cause instanceof IOException
                        && DISK_FULL.matcher(String.valueOf(cause.getMessage())).find()));
  }

  /** Throws if the fault is a full data folder, so that it is not blamed on the user's input. */
  public static void throwIfFull(Exception fault) {
    if (isFull(fault) && !Database.failed(fault)) {
      throw new StorageException("The data folder is full", new IOException(fault));
    }
  }

  /** Describes a fault of the data folder or the database for users, without naming any path. */
  public static String describe(Throwable fault) {
    if (Database.failed(fault)) {
      return isFull(fault)
          ? "The disk of the service's database is full."
          : "The service cannot reach its database.";
    }
    if (isFull(fault)) {
      return "The disk of the service's data folder is full.";
    }
    return fault instanceof StorageException
        ? "The service cannot use its data folder. Its log has the cause."
        : "The service's log has the cause.";
  }
}

package io.echocast.web.problems;

import io.echocast.storage.StorageException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.RecoverableDataAccessException;
import org.springframework.dao.TransientDataAccessException;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.jdbc.UncategorizedSQLException;
import org.springframework.transaction.TransactionException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;

/**
 * Tells a client that the database or the data folder is away or full, which waiting may cure, and
 * not that the service broke.
 */
@RestControllerAdvice
@Order(Ordered.HIGHEST_PRECEDENCE)
class StorageProblemHandler {
  private static final Logger LOG = LoggerFactory.getLogger(StorageProblemHandler.class);

  /**
   * Spring has no category for H2's file errors, nor for a PostgreSQL that has become a standby.
   */
  @ExceptionHandler({
    DataAccessResourceFailureException.class,
    RecoverableDataAccessException.class,
    TransientDataAccessException.class,
    UncategorizedSQLException.class,
    TransactionException.class,
    StorageException.class
  })
  ResponseEntity<Object> cannotStore(Exception e) {
    String cause = StorageException.describe(e);
    LOG.warn("{}: {}", e.getMessage(), NestedExceptionUtils.getMostSpecificCause(e).toString());
    boolean full = StorageException.isFull(e);
    HttpStatus status = full ? HttpStatus.INSUFFICIENT_STORAGE : HttpStatus.SERVICE_UNAVAILABLE;
    return ResponseEntity.status(status)
        .header(HttpHeaders.RETRY_AFTER, "10")
        .contentType(MediaType.APPLICATION_PROBLEM_JSON)
        .body(
            ProblemDetail.forStatusAndDetail(
                status, cause + (full ? " Try again once there is room." : " Try again shortly.")));
  }
}

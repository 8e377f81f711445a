package io.echocast.web.problems;

import io.echocast.forecast.DeadlineException;
import io.echocast.io.format.ScratchFiles;
import io.echocast.serving.BusyException;
import io.echocast.storage.StorageException;
import io.echocast.web.requests.RefusalCounts;
import io.echocast.web.requests.RefusalCounts.Reason;
import io.echocast.web.requests.UploadTimeouts;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Component;

/** Answers and counts the requests that failed for lack of capacity, time, memory or disk space. */
@Component
class OverloadProblems {
  private static final Logger LOG = LoggerFactory.getLogger(OverloadProblems.class);
  private static final Duration RETRY_AFTER = Duration.ofSeconds(30);

  private final RefusalCounts counts;

  OverloadProblems(RefusalCounts counts) {
    this.counts = counts;
  }

  /** The reply, if the failure or one of its causes is such a lack. */
  Optional<ResponseEntity<Object>> explain(@Nullable Throwable failure) {
    return failure == null
        ? Optional.empty()
        : Optional.ofNullable(problem(failure)).or(() -> explain(failure.getCause()));
  }

  /** As {@link #explain}, for a multipart body, which Tomcat keeps in temporary files. */
  Optional<ResponseEntity<Object>> explainForm(Throwable failure) {
    return NestedExceptionUtils.getMostSpecificCause(failure) instanceof IOException io
            && (StorageException.isFull(io)
                || String.valueOf(io.getMessage()).contains("Read-only file system"))
        ? Optional.of(diskFull(io))
        : explain(failure);
  }

  ResponseEntity<Object> tooLarge(@Nullable String detail) {
    return refuse(Reason.TOO_LARGE, HttpStatus.CONTENT_TOO_LARGE, detail, null);
  }

  private @Nullable ResponseEntity<Object> problem(Throwable failure) {
    String detail = failure.getMessage();
    if (failure instanceof BusyException busy) {
      Reason reason =
          switch (busy.reason()) {
            case QUEUE_FULL -> Reason.QUEUE_FULL;
            case SHUTTING_DOWN -> Reason.SHUTTING_DOWN;
            case DEADLINE -> Reason.DEADLINE;
          };
      return refuse(reason, HttpStatus.SERVICE_UNAVAILABLE, detail, busy.retryAfter());
    } else if (failure instanceof DeadlineException) {
      return refuse(
          Reason.DEADLINE,
          HttpStatus.GATEWAY_TIMEOUT,
          detail
              + " Ask for a part with bbox, or allow more with timeout and echocast.queue.deadline.",
          null);
    } else if (failure instanceof UploadTimeouts.TooSlowException) {
      return refuse(Reason.SLOW_CLIENT, HttpStatus.REQUEST_TIMEOUT, detail, null);
    } else if (failure instanceof ScratchFiles.DiskException disk) {
      return diskFull(disk.getCause());
    } else if (failure instanceof OutOfMemoryError) {
      LOG.error("A request ran out of memory", failure);
      return refuse(
          Reason.OUT_OF_MEMORY,
          HttpStatus.SERVICE_UNAVAILABLE,
          "The service ran out of memory on this request. Try again, or ask for a part with bbox."
              + " If it recurs, give Java more heap (-Xmx), or lower echocast.queue.heap.",
          RETRY_AFTER);
    }
    return null;
  }

  private ResponseEntity<Object> diskFull(@Nullable IOException cause) {
    LOG.error("A temporary file cannot be written: {}", String.valueOf(cause));
    return refuse(
        Reason.DISK_FULL,
        HttpStatus.INSUFFICIENT_STORAGE,
        "The service cannot write a temporary file, since its disk is full or read-only. Send less,"
            + " or try again once it has room.",
        RETRY_AFTER);
  }

  private ResponseEntity<Object> refuse(
      Reason reason, HttpStatus status, @Nullable String detail, @Nullable Duration retryAfter) {
    counts.count(reason);
    return ProblemHandler.problem(status, detail, retryAfter);
  }
}

package io.echocast.web.problems;

import io.echocast.grid.InputException;
import io.echocast.grid.LimitException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.TypeMismatchException;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.validation.FieldError;
import org.springframework.web.bind.MethodArgumentNotValidException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.context.request.WebRequest;
import org.springframework.web.multipart.MaxUploadSizeExceededException;
import org.springframework.web.multipart.MultipartException;
import org.springframework.web.servlet.mvc.method.annotation.ResponseEntityExceptionHandler;
import org.springframework.web.servlet.resource.NoResourceFoundException;
import tools.jackson.core.JacksonException;

/**
 * Turns every refusal into an RFC 9457 problem. An {@link InputException} is a 400 and a {@link
 * LimitException} a 413, and {@link OverloadProblems} knows more; for any other status, throw a
 * {@code ResponseStatusException}.
 */
@RestControllerAdvice
class ProblemHandler extends ResponseEntityExceptionHandler {
  private static final Logger LOG = LoggerFactory.getLogger(ProblemHandler.class);

  private final OverloadProblems overloads;

  ProblemHandler(OverloadProblems overloads) {
    this.overloads = overloads;
  }

  @ExceptionHandler
  ResponseEntity<Object> badInput(InputException e) {
    return e instanceof LimitException limit
        ? overloads.tooLarge(limit.getMessage())
        : problem(HttpStatus.BAD_REQUEST, e.getMessage());
  }

  @ExceptionHandler
  ResponseEntity<Object> brokenForm(MultipartException e) {
    return overloads
        .explainForm(e)
        .orElseGet(
            () ->
                problem(
                    HttpStatus.BAD_REQUEST,
                    "The multipart body cannot be read ("
                        + NestedExceptionUtils.getMostSpecificCause(e).getMessage()
                        + "). Send each file as a part, as curl -F radar=@FILE does."));
  }

  @ExceptionHandler
  ResponseEntity<Object> fault(
      Exception e, HttpServletRequest request, HttpServletResponse response) throws Exception {
    if (response.isCommitted()) {
      // The container then breaks the connection, so that half a reply cannot pass for a whole one.
      throw e;
    }
    return overloads.explain(e).orElseGet(() -> unexpected(e, request));
  }

  private static ResponseEntity<Object> unexpected(Exception e, HttpServletRequest request) {
    LOG.error("{} {} failed", request.getMethod(), request.getRequestURI(), e);
    return problem(
        HttpStatus.INTERNAL_SERVER_ERROR,
        "The service failed on this request. Its log has the cause.");
  }

  @Override
  protected ResponseEntity<Object> handleTypeMismatch(
      TypeMismatchException e, HttpHeaders headers, HttpStatusCode status, WebRequest request) {
    return problem(status, notAValue(e.getValue(), e.getPropertyName()));
  }

  @Override
  protected @Nullable ResponseEntity<Object> handleMethodArgumentNotValid(
      MethodArgumentNotValidException e,
      HttpHeaders headers,
      HttpStatusCode status,
      WebRequest request) {
    FieldError error = e.getFieldError();
    return error == null
        ? super.handleMethodArgumentNotValid(e, headers, status, request)
        : problem(status, notAValue(error.getRejectedValue(), error.getField()));
  }

  @Override
  protected ResponseEntity<Object> handleHttpMessageNotReadable(
      HttpMessageNotReadableException e,
      HttpHeaders headers,
      HttpStatusCode status,
      WebRequest request) {
    Throwable cause = NestedExceptionUtils.getMostSpecificCause(e);
    if (cause instanceof InputException input) {
      return badInput(input);
    }
    return problem(
        status,
        e.getCause() instanceof JacksonException json
            ? "The JSON body cannot be read: " + json.getOriginalMessage()
            : "The body is missing or cannot be read. /swagger-ui.html describes it.");
  }

  @Override
  protected ResponseEntity<Object> handleMaxUploadSizeExceededException(
      MaxUploadSizeExceededException e,
      HttpHeaders headers,
      HttpStatusCode status,
      WebRequest request) {
    return overloads
        .explainForm(e)
        .orElseGet(
            () ->
                overloads.tooLarge(
                    "The upload is past the limit on its size or its number of parts. Send less, or raise"
                        + " echocast.limits.upload-size or echocast.limits.frames."));
  }

  @Override
  protected ResponseEntity<Object> handleNoResourceFoundException(
      NoResourceFoundException e, HttpHeaders headers, HttpStatusCode status, WebRequest request) {
    return problem(
        status, "There is nothing at /" + e.getResourcePath() + ". /swagger-ui.html lists routes.");
  }

  /** A problem is JSON even for a client that accepts only NetCDF or images. */
  @Override
  protected ResponseEntity<Object> createResponseEntity(
      @Nullable Object body, HttpHeaders headers, HttpStatusCode status, WebRequest request) {
    return ResponseEntity.status(status)
        .headers(headers)
        .contentType(MediaType.APPLICATION_PROBLEM_JSON)
        .body(body);
  }

  private static String notAValue(@Nullable Object value, @Nullable String parameter) {
    return "'%s' is not a value that the parameter %s takes. /swagger-ui.html describes it."
        .formatted(value, parameter);
  }

  private static ResponseEntity<Object> problem(HttpStatusCode status, @Nullable String detail) {
    return ResponseEntity.status(status)
        .contentType(MediaType.APPLICATION_PROBLEM_JSON)
        .body(ProblemDetail.forStatusAndDetail(status, detail));
  }
}

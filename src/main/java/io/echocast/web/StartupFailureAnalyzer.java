package io.echocast.web;

import io.echocast.grid.InputException;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** A setting that the user can mend stops the start with its message, and no stack trace. */
final class StartupFailureAnalyzer extends AbstractFailureAnalyzer<InputException> {
  @Override
  protected FailureAnalysis analyze(Throwable failure, InputException cause) {
    return new FailureAnalysis(cause.getMessage(), null, cause);
  }
}

package io.echocast.web;

import io.echocast.grid.InputException;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** Reports a wrong setting at start-up by its message alone, without a stack trace. */
final class StartupFailureAnalyzer extends AbstractFailureAnalyzer<InputException> {
  @Override
  protected FailureAnalysis analyze(Throwable failure, InputException cause) {
    return new FailureAnalysis(cause.getMessage(), null, cause);
  }
}

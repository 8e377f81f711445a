package io.echocast.web.requests;

import io.echocast.grid.InputException;
import io.echocast.serving.QueueSettings;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Duration;
import org.springframework.stereotype.Component;

/** The time that a request is allowed: the service's deadline, or less if the caller asks. */
@Component
public class Deadlines {
  public static final String PARAMETER = "timeout";
  private final Duration longest;

  Deadlines(QueueSettings settings) {
    longest = settings.deadline();
  }

  public Duration longest() {
    return longest;
  }

  public Duration of(HttpServletRequest request) {
    String text = request.getParameter(PARAMETER);
    if (text == null || text.isBlank()) {
      return longest;
    }
    double seconds = text.matches("\\d*\\.?\\d+") ? Double.parseDouble(text) : 0;
    if (seconds == 0) {
      throw new InputException(
          "timeout must be a number of seconds above 0, such as 2.5, not '" + text + "'.");
    }
    return Duration.ofNanos(Math.min(longest.toNanos(), Math.round(seconds * 1e9)));
  }
}

package io.echocast.web.requests;

import io.echocast.forecast.RequestClock;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ValveBase;
import org.apache.coyote.InputBuffer;
import org.apache.tomcat.util.net.ApplicationBufferHandler;
import org.springframework.boot.tomcat.ConfigurableTomcatWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.stereotype.Component;

/**
 * Ends an upload that stalls or trickles, since it holds a place in the queue. It works beneath the
 * servlet API because Tomcat reads a multipart body there, past any filter's wrapper.
 */
@Component
public class UploadTimeouts extends ValveBase
    implements WebServerFactoryCustomizer<ConfigurableTomcatWebServerFactory> {
  private static final String CLOCK = UploadTimeouts.class.getName();

  /** The body did not arrive in time. */
  public static final class TooSlowException extends RuntimeException {
    private static final long serialVersionUID = 1;

    TooSlowException(String message) {
      super(message);
    }
  }

  private record TimedBuffer(InputBuffer body, Request request) implements InputBuffer {
    @Override
    public int doRead(ApplicationBufferHandler handler) throws IOException {
      if (!(request.getAttribute(CLOCK) instanceof RequestClock clock)) {
        return body.doRead(handler);
      }
      if (clock.left().isNegative()) {
        throw new TooSlowException(
            "The upload took too long. Compress it, or raise echocast.queue.transfer-time.");
      }
      try {
        return body.doRead(handler);
      } catch (SocketTimeoutException e) {
        throw new TooSlowException("The upload stalled before its end. Send it again.");
      }
    }

    @Override
    public int available() {
      return body.available();
    }
  }

  UploadTimeouts() {
    super(true);
  }

  /** Allows the request's body this long from now. */
  static void limit(HttpServletRequest request, Duration time) {
    request.setAttribute(CLOCK, new RequestClock(time));
  }

  @Override
  public void customize(ConfigurableTomcatWebServerFactory factory) {
    factory.addEngineValves(this);
  }

  @Override
  public void invoke(Request request, Response response) throws IOException, ServletException {
    InputBuffer body = request.getCoyoteRequest().getInputBuffer();
    request.getCoyoteRequest().setInputBuffer(new TimedBuffer(body, request));
    try {
      getNext().invoke(request, response);
    } finally {
      request.getCoyoteRequest().setInputBuffer(body);
    }
  }
}

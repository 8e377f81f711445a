package io.echocast.web.requests;

import io.echocast.forecast.RequestClock;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ValveBase;
import org.apache.coyote.ActionCode;
import org.apache.coyote.InputBuffer;
import org.apache.tomcat.util.net.ApplicationBufferHandler;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.tomcat.ConfigurableTomcatWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.stereotype.Component;
import org.springframework.util.unit.DataSize;

/**
 * Ends an upload that stalls or trickles, since it holds a thread and perhaps a place in the queue.
 * It works beneath the servlet API because Tomcat reads a multipart body there, past any filter.
 */
@Component
public class UploadTimeouts extends ValveBase
    implements WebServerFactoryCustomizer<ConfigurableTomcatWebServerFactory> {
  private static final String CLOCK = UploadTimeouts.class.getName();

  /** How many threads may be reading the rest of refused uploads. Tomcat has 200 by default. */
  private final Semaphore discarding = new Semaphore(32);

  private final long minBytesPerSecond;
  private final double slackSeconds;
  private final long mostDiscarded;

  /** The body did not arrive in time. */
  public static final class TooSlowException extends RuntimeException {
    private static final long serialVersionUID = 1;

    TooSlowException(String message) {
      super(message);
    }
  }

  /** One request's body. Only the time spent waiting for the client counts against its rate. */
  private final class TimedBuffer implements InputBuffer {
    private final InputBuffer body;
    private final Request request;

    /** How far it is behind the least rate. A fast start earns no credit for later. */
    private double lagSeconds;

    private boolean belowLeastRate;

    TimedBuffer(InputBuffer body, Request request) {
      this.body = body;
      this.request = request;
    }

    @Override
    public int doRead(ApplicationBufferHandler handler) throws IOException {
      if (request.getAttribute(CLOCK) instanceof RequestClock clock && clock.left().isNegative()) {
        throw new TooSlowException(
            "The upload took too long. Compress it, or raise echocast.queue.transfer-time.");
      }
      if (lagSeconds > slackSeconds) {
        throw tooSlow(
            "The upload was slower than %d bytes a second. Use a faster link, or lower echocast.clients.min-upload-rate."
                .formatted(minBytesPerSecond));
      }
      try {
        long began = System.nanoTime();
        int bytes = body.doRead(handler);
        if (minBytesPerSecond > 0) {
          lagSeconds =
              Math.max(
                  0,
                  lagSeconds
                      + (System.nanoTime() - began) / 1e9
                      - (double) bytes / minBytesPerSecond);
        }
        return bytes;
      } catch (SocketTimeoutException e) {
        throw tooSlow("The upload stalled before its end. Send it again.");
      }
    }

    @Override
    public int available() {
      return body.available();
    }

    private TooSlowException tooSlow(String message) {
      belowLeastRate = true;
      return new TooSlowException(message);
    }
  }

  UploadTimeouts(
      ClientLimits limits,
      @Value("${server.tomcat.connection-timeout}") Duration slack,
      @Value("${server.tomcat.max-swallow-size}") DataSize mostDiscarded) {
    super(true);
    minBytesPerSecond = limits.minUploadRate().toBytes();
    slackSeconds =
        slack.isNegative() || slack.isZero() ? Double.POSITIVE_INFINITY : slack.toMillis() / 1e3;
    this.mostDiscarded = mostDiscarded.isNegative() ? Long.MAX_VALUE : mostDiscarded.toBytes();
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
    org.apache.coyote.Request connection = request.getCoyoteRequest();
    TimedBuffer timed = new TimedBuffer(connection.getInputBuffer(), request);
    connection.setInputBuffer(timed);
    try {
      getNext().invoke(request, response);
      if (!request.isAsync() && !connection.isFinished()) {
        response.finishResponse();
        request.removeAttribute(CLOCK);
        if (timed.belowLeastRate || !discardRest(request)) {
          connection.action(ActionCode.DISABLE_SWALLOW_INPUT, null);
        }
      }
    } finally {
      connection.setInputBuffer(timed.body);
    }
  }

  /**
   * Reads and drops a body that was not needed, since many clients read no reply until they have
   * sent it all. Tomcat would do so too, but at any rate and on any number of threads.
   *
   * @return false if the connection must be closed instead
   */
  private boolean discardRest(Request request) {
    org.apache.coyote.Request connection = request.getCoyoteRequest();
    // A client that waits for "100 Continue" may never send its body.
    if (connection.hasExpectation() || !discarding.tryAcquire()) {
      return false;
    }
    try {
      long discarded = 0;
      for (int bytes = 0;
          bytes >= 0 && discarded <= mostDiscarded;
          bytes = connection.doRead(new Sink())) {
        discarded += bytes;
      }
      return discarded <= mostDiscarded;
    } catch (IOException | TooSlowException e) {
      return false;
    } finally {
      discarding.release();
    }
  }

  /** Is handed the bytes that were read, and ignores them. */
  private static final class Sink implements ApplicationBufferHandler {
    private ByteBuffer bytes = ByteBuffer.allocate(0);

    @Override
    public void setByteBuffer(ByteBuffer buffer) {
      bytes = buffer;
    }

    @Override
    public ByteBuffer getByteBuffer() {
      return bytes;
    }

    @Override
    public void expand(int size) {}
  }
}

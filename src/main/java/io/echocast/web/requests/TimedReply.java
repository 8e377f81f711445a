package io.echocast.web.requests;

import io.echocast.forecast.RequestClock;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import org.apache.catalina.connector.ClientAbortException;
import org.jspecify.annotations.Nullable;

/** Breaks off a reply that holds memory in the queue, if its client reads it too slowly. */
final class TimedReply extends HttpServletResponseWrapper {
  private final Admission admission;
  private final Duration limit;
  private final RefusalCounts refusals;
  private @Nullable RequestClock clock;
  private boolean counted;

  TimedReply(
      HttpServletResponse response, Admission admission, Duration limit, RefusalCounts refusals) {
    super(response);
    this.admission = admission;
    this.limit = limit;
    this.refusals = refusals;
  }

  @Override
  public ServletOutputStream getOutputStream() throws IOException {
    if (!admission.hasJoined()) {
      return super.getOutputStream();
    }
    if (clock == null) {
      clock = new RequestClock(limit);
    }
    return new Body(super.getOutputStream(), clock);
  }

  private final class Body extends ServletOutputStream {
    private final ServletOutputStream out;
    private final RequestClock clock;

    Body(ServletOutputStream out, RequestClock clock) {
      this.out = out;
      this.clock = clock;
    }

    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int from, int length) throws IOException {
      try {
        for (int done = 0; done < length; done += ReplyBufferCustomizer.BUFFER) {
          if (clock.left().isNegative()) {
            throw new ClientAbortException(
                new SocketTimeoutException(
                    "The reply took longer than echocast.queue.transfer-time"));
          }
          out.write(bytes, from + done, Math.min(ReplyBufferCustomizer.BUFFER, length - done));
        }
      } catch (ClientAbortException e) {
        if (e.getCause() instanceof SocketTimeoutException && !counted) {
          counted = true;
          refusals.count(RefusalCounts.Reason.SLOW_CLIENT);
        }
        throw e;
      }
    }

    @Override
    public void flush() throws IOException {
      out.flush();
    }

    /** The container ends the reply, once the turn has been given back and its times published. */
    @Override
    public void close() {}

    @Override
    public boolean isReady() {
      return out.isReady();
    }

    @Override
    public void setWriteListener(WriteListener listener) {
      out.setWriteListener(listener);
    }
  }
}

package io.echocast.web;

import io.echocast.forecast.Watch;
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
  private final Turn turn;
  private final Duration limit;
  private final RefusalCounts refusals;
  private @Nullable Watch clock;
  private boolean counted;

  TimedReply(HttpServletResponse response, Turn turn, Duration limit, RefusalCounts refusals) {
    super(response);
    this.turn = turn;
    this.limit = limit;
    this.refusals = refusals;
  }

  @Override
  public ServletOutputStream getOutputStream() throws IOException {
    if (!turn.hasJoined()) {
      return super.getOutputStream();
    }
    if (clock == null) {
      clock = new Watch(limit);
    }
    return new Body(super.getOutputStream(), clock);
  }

  private final class Body extends ServletOutputStream {
    private final ServletOutputStream out;
    private final Watch watch;

    Body(ServletOutputStream out, Watch watch) {
      this.out = out;
      this.watch = watch;
    }

    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int from, int length) throws IOException {
      try {
        for (int done = 0; done < length; done += LargeReplies.BUFFER) {
          if (watch.left().isNegative()) {
            throw new ClientAbortException(
                new SocketTimeoutException(
                    "The reply took longer than echocast.queue.transfer-time"));
          }
          out.write(bytes, from + done, Math.min(LargeReplies.BUFFER, length - done));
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

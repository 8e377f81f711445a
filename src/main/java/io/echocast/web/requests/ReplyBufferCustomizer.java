package io.echocast.web.requests;

import org.apache.catalina.connector.Connector;
import org.springframework.boot.tomcat.TomcatConnectorCustomizer;
import org.springframework.stereotype.Component;

/** A nowcast is tens of megabytes, which Tomcat would hand to the socket 8 KiB at a time. */
@Component
public class ReplyBufferCustomizer implements TomcatConnectorCustomizer {
  /** The bytes that are sent at once. */
  public static final int BUFFER = 1 << 16;

  @Override
  public void customize(Connector connector) {
    // With room for a chunk's framing, so that each takes one write.
    connector.setProperty("socket.appWriteBufSize", Integer.toString(BUFFER + 64));
    // A client that asks before it sends a large body then hears of a refusal in time.
    connector.setProperty("continueResponseTiming", "onRead");
  }
}

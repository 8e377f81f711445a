package io.echocast.web.requests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory;
import org.springframework.boot.web.server.WebServer;
import org.springframework.util.unit.DataSize;

/** The valve alone in a Tomcat, asking for 1,024 bytes a second with a slack of half a second. */
class UploadTimeoutsTest {
  private static WebServer server;

  /** Reads the body at /read, and refuses it unread elsewhere. */
  static final class Receiver extends HttpServlet {
    private static final long serialVersionUID = 1;

    @Override
    protected void doPost(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      try {
        if (request.getRequestURI().equals("/read")) {
          request.getInputStream().readAllBytes();
        } else {
          response.setStatus(503);
        }
      } catch (UploadTimeouts.TooSlowException e) {
        response.setStatus(408);
      }
    }
  }

  @BeforeAll
  static void start() {
    TomcatServletWebServerFactory factory = new TomcatServletWebServerFactory(0);
    factory.setAddress(InetAddress.getLoopbackAddress());
    ClientLimits limits = new ClientLimits(1, 1, DataSize.ofKilobytes(1), 0, 0);
    new UploadTimeouts(limits, Duration.ofMillis(500), DataSize.ofMegabytes(10)).customize(factory);
    server =
        factory.getWebServer(
            context -> context.addServlet("receiver", new Receiver()).addMapping("/*"));
    server.start();
  }

  @AfterAll
  static void stop() {
    server.destroy();
  }

  @Test
  void aSlowButSteadyUploadMayTakeLongerThanTheSlack() throws Exception {
    try (Socket client = post("/read", 20 * 2048)) {
      for (int i = 0; i < 20; i++) {
        client.getOutputStream().write(new byte[2048]);
        Thread.sleep(50);
      }
      assertThat(status(client)).isEqualTo("HTTP/1.1 200");
    }
  }

  @Test
  void aTrickleIsRefusedHoweverFastItBegan() throws Exception {
    try (Socket client = post("/read", 1 << 20)) {
      client.getOutputStream().write(new byte[1 << 19]);
      for (int i = 0; i < 100 && client.getInputStream().available() == 0; i++) {
        client.getOutputStream().write(0);
        Thread.sleep(300);
      }
      assertThat(status(client)).isEqualTo("HTTP/1.1 408");
    }
  }

  @Test
  void aRefusedUploadCannotTrickleOnAndHoldAThread() throws Exception {
    try (Socket client = post("/refuse", 1 << 20)) {
      assertThat(status(client)).isEqualTo("HTTP/1.1 503");
      assertThatThrownBy(
              () -> {
                for (int i = 0; i < 300; i++) {
                  client.getOutputStream().write(0);
                  Thread.sleep(100);
                }
              })
          .isInstanceOf(IOException.class);
    }
  }

  private static Socket post(String path, int length) throws IOException {
    Socket client = new Socket(InetAddress.getLoopbackAddress(), server.getPort());
    client.setSoTimeout(30_000);
    String head =
        "POST %s HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n".formatted(path, length);
    client.getOutputStream().write(head.getBytes(StandardCharsets.US_ASCII));
    return client;
  }

  private static String status(Socket client) throws IOException {
    return new String(client.getInputStream().readNBytes(12), StandardCharsets.US_ASCII);
  }
}

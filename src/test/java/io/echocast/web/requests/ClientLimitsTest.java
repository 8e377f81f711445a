package io.echocast.web.requests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * Clients are told apart by X-Forwarded-For, as behind a proxy. All connections are on loopback.
 */
class ClientLimitsTest extends OverloadTest {
  private static final String QUICK = "/nowcast?method=persistence&leads=6";

  private final List<Socket> sockets = new ArrayList<>();

  @AfterEach
  void hangUp() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  @Test
  void idleUploadsLeaveRoomForOtherClientsAndThenForTokens() throws IOException {
    String body = json(1);
    beginUploads("192.0.2.101", 16);
    assertThat(postJson(from("192.0.2.101", QUICK), body).problem(503))
        .contains("echocast.clients.max-uploads");
    postJson(from("192.0.2.102", QUICK), body).expect(200);

    beginUploads("192.0.2.102", 8);
    assertThat(postJson(from("192.0.2.103", QUICK), body).problem(503)).contains("queue is full");
    postJson(from("192.0.2.101", QUICK).header("Authorization", "Bearer " + READ_TOKEN), body)
        .expect(200);

    hangUp();
    until(() -> postJson(from("192.0.2.101", QUICK), body).status() == 200);
  }

  @Test
  void idleStreamsLeaveRoomForOtherClientsAndThenForTokens() throws IOException {
    postJson(admin("/feeds/crowded/frames"), json(1)).expect(202);
    for (int i = 0; i < 500; i++) {
      assertThat(listen("X-Forwarded-For: 192.0.2." + (111 + i / 100))).isEqualTo("HTTP/1.1 200");
      if (i == 99) {
        assertThat(send(from("192.0.2.111", "/feeds/crowded/events")).problem(503))
            .contains("echocast.clients.max-streams");
      }
    }
    assertThat(listen("X-Forwarded-For: 192.0.2.120")).isEqualTo("HTTP/1.1 503");
    assertThat(listen("Authorization: Bearer " + READ_TOKEN)).isEqualTo("HTTP/1.1 200");

    // Deleting the feed ends its streams, which gives the client its share back.
    send(admin("/feeds/crowded").DELETE()).expect(204);
    until(() -> send(from("192.0.2.111", "/feeds/crowded/events")).status() == 404);
  }

  /** The service asks for a body only once its request has a place. */
  private void beginUploads(String address, int count) throws IOException {
    for (int begun = 0; begun < count; begun++) {
      Socket socket =
          beginPost(
              QUICK,
              "application/json",
              1000,
              "Expect: 100-continue",
              "X-Forwarded-For: " + address);
      sockets.add(socket);
      assertThat(status(socket)).isEqualTo("HTTP/1.1 100");
    }
  }

  private String listen(String header) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), URI.create(url("/")).getPort());
    sockets.add(socket);
    socket.setSoTimeout((int) PATIENCE.toMillis());
    String head = "GET /feeds/crowded/events HTTP/1.1\r\nHost: localhost\r\n" + header + "\r\n\r\n";
    socket.getOutputStream().write(head.getBytes(StandardCharsets.US_ASCII));
    return status(socket);
  }

  private static String status(Socket socket) throws IOException {
    return new String(socket.getInputStream().readNBytes(12), StandardCharsets.US_ASCII);
  }

  private HttpRequest.Builder from(String address, String path) {
    return request(path).header("X-Forwarded-For", address);
  }
}

package io.echocast.cli.benchmark;

import io.echocast.grid.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.charset.StandardCharsets;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;

/**
 * Sends one request repeatedly, and compares each reply with the one that it got from the idle
 * service.
 */
final class LoadClient {
  private final LoopbackService service;
  private final HttpRequest request;
  private final Answer expected;

  /** The body is not kept, since the client shares the memory that is measured. */
  private record Answer(int status, String content, OptionalLong retryAfter) {}

  /** Sends the request once. Nothing else may be using the service. */
  LoadClient(LoopbackService service, HttpRequest request)
      throws IOException, InterruptedException {
    this.service = service;
    this.request = request;
    expected = send();
    if (expected.status() != 200) {
      throw new InputException("The service refused a request sent alone: " + expected.content());
    }
  }

  /** Repeats the request until the test has sent as many as it should. */
  void run(LoadStatistics statistics) throws InterruptedException {
    while (statistics.takeRequest()) {
      try {
        Answer answer = send();
        while (answer.status() == 503 && answer.retryAfter().isPresent()) {
          statistics.turnedAway();
          TimeUnit.SECONDS.sleep(answer.retryAfter().getAsLong());
          answer = send();
        }
        statistics.answered(
            answer.equals(expected) ? null : answer.status() + " " + answer.content());
      } catch (IOException e) {
        statistics.answered(e.toString());
      }
    }
  }

  private Answer send() throws IOException, InterruptedException {
    HttpResponse<InputStream> reply = service.send(request, BodyHandlers.ofInputStream());
    try (CheckedInputStream body = new CheckedInputStream(reply.body(), new CRC32C())) {
      String content =
          reply.statusCode() == 200
              ? "%d bytes with the checksum %x"
                  .formatted(
                      body.transferTo(OutputStream.nullOutputStream()),
                      body.getChecksum().getValue())
              : new String(body.readAllBytes(), StandardCharsets.UTF_8);
      return new Answer(
          reply.statusCode(), content, reply.headers().firstValueAsLong("Retry-After"));
    }
  }
}

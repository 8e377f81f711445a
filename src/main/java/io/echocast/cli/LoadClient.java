package io.echocast.cli;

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

/** Sends one request over and over, and checks each answer against the one that it got alone. */
final class LoadClient {
  private final LoopbackService service;
  private final HttpRequest request;
  private final Answer alone;

  /** The body is not kept, since the client shares the memory that is measured. */
  private record Answer(int status, String content, OptionalLong retryAfter) {}

  /** Sends the request once. Nothing else may be using the service. */
  LoadClient(LoopbackService service, HttpRequest request)
      throws IOException, InterruptedException {
    this.service = service;
    this.request = request;
    alone = send();
    if (alone.status() != 200) {
      throw new InputException("The service refused a request sent alone: " + alone.content());
    }
  }

  /** Goes on for as long as the tally has requests left. */
  void run(LoadStatistics statistics) throws InterruptedException {
    while (statistics.takeRequest()) {
      try {
        Answer answer = send();
        while (answer.status() == 503 && answer.retryAfter().isPresent()) {
          statistics.turnedAway();
          TimeUnit.SECONDS.sleep(answer.retryAfter().getAsLong());
          answer = send();
        }
        statistics.answered(answer.equals(alone) ? null : answer.status() + " " + answer.content());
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

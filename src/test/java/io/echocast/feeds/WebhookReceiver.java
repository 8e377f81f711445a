package io.echocast.feeds;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A webhook's other end, on loopback. */
public final class WebhookReceiver implements AutoCloseable {
  public final List<Request> requests = new CopyOnWriteArrayList<>();
  public volatile int status = 204;
  private final HttpServer server;

  /** A request, and the status that it was answered with. */
  public record Request(String path, Headers headers, String body, int status) {
    public JsonNode json() {
      return JsonMapper.shared().readTree(body);
    }
  }

  public WebhookReceiver() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          int answer = status;
          String body =
              new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
          requests.add(
              new Request(
                  exchange.getRequestURI().getPath(), exchange.getRequestHeaders(), body, answer));
          exchange.getResponseHeaders().add("Location", url() + "/moved");
          exchange.sendResponseHeaders(answer, -1);
          exchange.close();
        });
    server.start();
  }

  public String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/hook";
  }

  /** The types of the messages that it took, in order. */
  public List<String> taken() {
    return requests.stream()
        .filter(request -> request.status() < 300)
        .map(request -> request.json().get("type").asString())
        .toList();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}

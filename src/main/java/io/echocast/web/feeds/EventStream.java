package io.echocast.web.feeds;

import io.echocast.feeds.EventSubscribers.Message;
import io.echocast.feeds.EventSubscribers.Subscription;
import java.io.IOException;
import java.time.Duration;
import org.springframework.http.MediaType;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter.SseEventBuilder;

/** Sends one client a feed's events as server-sent events, from a thread of its own. */
final class EventStream {
  /** Keeps proxies from closing a quiet stream, and finds the clients that have gone. */
  private static final Duration HEARTBEAT = Duration.ofSeconds(15);

  private EventStream() {}

  static SseEmitter start(Subscription subscription) {
    SseEmitter emitter = new SseEmitter(0L);
    emitter.onCompletion(subscription::close);
    Thread sender = new Thread(() -> send(subscription, emitter), "feed-events");
    sender.setDaemon(true);
    sender.start();
    return emitter;
  }

  private static void send(Subscription subscription, SseEmitter emitter) {
    try (subscription) {
      while (subscription.isOpen()) {
        Message message = subscription.next(HEARTBEAT);
        if (message != null) {
          emitter.send(event(message));
        } else if (subscription.isOpen()) {
          emitter.send(SseEmitter.event().comment("alive"));
        }
      }
      emitter.complete();
    } catch (InterruptedException e) {
      emitter.complete();
    } catch (IOException | IllegalStateException ignored) {
      // The client has gone, and the container ends the request.
    }
  }

  private static SseEventBuilder event(Message message) {
    SseEventBuilder event = SseEmitter.event();
    if (message.id() != null) {
      event.id(message.id().toString());
    }
    return event.name(message.name()).data(message.data(), MediaType.APPLICATION_JSON);
  }
}

package io.echocast.feeds;

import io.echocast.feeds.store.PublishedState.Event;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter.SseEventBuilder;

/**
 * The clients of one feed's server-sent events. Each has its own queue and thread, so one that
 * stops reading holds up neither the feed nor the others; it is dropped when its queue is full.
 */
final class EventSubscribers {
  /** Keeps proxies from closing a quiet stream, and finds the clients that have gone. */
  private static final Duration HEARTBEAT = Duration.ofSeconds(15);

  private static final int QUEUE = 50_000;

  private final Set<Subscriber> subscribers = ConcurrentHashMap.newKeySet();

  /** An event as it is sent. One without an id is this process's own. */
  record Message(@Nullable Long id, String name, Object data) {
    static Message of(Event event) {
      return new Message(event.id(), event.name(), event.data());
    }
  }

  private final class Subscriber extends Thread {
    private final SseEmitter emitter = new SseEmitter(0L);
    private final BlockingQueue<Message> queue = new LinkedBlockingQueue<>(QUEUE);

    /** A client that comes from another process may be ahead of this one. */
    private final long heard;

    Subscriber(long heard) {
      this.heard = heard;
    }

    @Override
    public void run() {
      try {
        while (subscribers.contains(this)) {
          emitter.send(message(queue.poll(HEARTBEAT.toSeconds(), TimeUnit.SECONDS)));
        }
        emitter.complete();
      } catch (InterruptedException e) {
        emitter.complete();
      } catch (IOException | IllegalStateException e) {
        // The client has gone, and the container ends the request.
        subscribers.remove(this);
      }
    }

    void offer(Message message) {
      if (!queue.offer(message)) {
        drop();
      }
    }

    void drop() {
      subscribers.remove(this);
      interrupt();
    }
  }

  /** A new stream: the kept events that a client has not {@code heard}, if it says, then status. */
  SseEmitter add(@Nullable Long heard, List<Event> kept, Message status) {
    Subscriber subscriber = new Subscriber(heard == null ? 0 : heard);
    subscribers.add(subscriber);
    if (heard != null) {
      kept.stream().filter(event -> event.id() > heard).map(Message::of).forEach(subscriber::offer);
    }
    subscriber.offer(status);
    subscriber.emitter.onCompletion(subscriber::drop);
    subscriber.setName("feed-events");
    subscriber.setDaemon(true);
    subscriber.start();
    return subscriber.emitter;
  }

  void announce(Event event) {
    subscribers.stream()
        .filter(subscriber -> event.id() > subscriber.heard)
        .forEach(subscriber -> subscriber.offer(Message.of(event)));
  }

  void announce(Message message) {
    subscribers.forEach(subscriber -> subscriber.offer(message));
  }

  int count() {
    return subscribers.size();
  }

  void close() {
    subscribers.forEach(Subscriber::drop);
  }

  private static SseEventBuilder message(@Nullable Message message) {
    SseEventBuilder event = SseEmitter.event();
    if (message == null) {
      return event.comment("alive");
    }
    if (message.id() != null) {
      event.id(message.id().toString());
    }
    return event.name(message.name()).data(message.data(), MediaType.APPLICATION_JSON);
  }
}

package io.echocast.feeds;

import io.echocast.feeds.Publication.Event;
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
final class Listeners {
  /** Keeps proxies from closing a quiet stream, and finds the clients that have gone. */
  private static final Duration HEARTBEAT = Duration.ofSeconds(15);

  private static final int QUEUE = 50_000;

  private final Set<Listener> listeners = ConcurrentHashMap.newKeySet();

  /** An event as it is sent. One without an id is this process's own. */
  record Message(@Nullable Long id, String name, Object data) {
    static Message of(Event event) {
      return new Message(event.id(), event.name(), event.data());
    }
  }

  private final class Listener extends Thread {
    private final SseEmitter emitter = new SseEmitter(0L);
    private final BlockingQueue<Message> queue = new LinkedBlockingQueue<>(QUEUE);

    /** A client that comes from another process may be ahead of this one. */
    private final long heard;

    Listener(long heard) {
      this.heard = heard;
    }

    @Override
    public void run() {
      try {
        while (listeners.contains(this)) {
          emitter.send(message(queue.poll(HEARTBEAT.toSeconds(), TimeUnit.SECONDS)));
        }
        emitter.complete();
      } catch (InterruptedException e) {
        emitter.complete();
      } catch (IOException | IllegalStateException e) {
        // The client has gone, and the container ends the request.
        listeners.remove(this);
      }
    }

    void offer(Message message) {
      if (!queue.offer(message)) {
        drop();
      }
    }

    void drop() {
      listeners.remove(this);
      interrupt();
    }
  }

  /** A new stream: the kept events that a client has not {@code heard}, if it says, then status. */
  SseEmitter add(@Nullable Long heard, List<Event> kept, Message status) {
    Listener listener = new Listener(heard == null ? 0 : heard);
    listeners.add(listener);
    if (heard != null) {
      kept.stream().filter(event -> event.id() > heard).map(Message::of).forEach(listener::offer);
    }
    listener.offer(status);
    listener.emitter.onCompletion(listener::drop);
    listener.setName("feed-events");
    listener.setDaemon(true);
    listener.start();
    return listener.emitter;
  }

  void announce(Event event) {
    listeners.stream()
        .filter(listener -> event.id() > listener.heard)
        .forEach(listener -> listener.offer(Message.of(event)));
  }

  void announce(Message message) {
    listeners.forEach(listener -> listener.offer(message));
  }

  int count() {
    return listeners.size();
  }

  void close() {
    listeners.forEach(Listener::drop);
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

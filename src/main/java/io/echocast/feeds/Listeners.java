package io.echocast.feeds;

import java.io.IOException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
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

  private static final int QUEUE = 4096;

  private final Set<Listener> listeners = ConcurrentHashMap.newKeySet();

  private record Event(String name, Object data) {}

  private final class Listener extends Thread {
    private final SseEmitter emitter = new SseEmitter(0L);
    private final BlockingQueue<Event> queue = new ArrayBlockingQueue<>(QUEUE);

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

    void drop() {
      listeners.remove(this);
      interrupt();
    }
  }

  /** A new stream, which begins with a {@code status} event. */
  SseEmitter add(Object status) {
    Listener listener = new Listener();
    listener.queue.add(new Event("status", status));
    listeners.add(listener);
    listener.emitter.onCompletion(listener::drop);
    listener.setName("feed-events");
    listener.setDaemon(true);
    listener.start();
    return listener.emitter;
  }

  void announce(String name, Object data) {
    for (Listener listener : listeners) {
      if (!listener.queue.offer(new Event(name, data))) {
        listener.drop();
      }
    }
  }

  int count() {
    return listeners.size();
  }

  void close() {
    listeners.forEach(Listener::drop);
  }

  private static SseEventBuilder message(@Nullable Event event) {
    return event == null
        ? SseEmitter.event().comment("alive")
        : SseEmitter.event().name(event.name()).data(event.data(), MediaType.APPLICATION_JSON);
  }
}

package io.echocast.feeds;

import io.echocast.feeds.store.PublishedState.Event;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The clients that follow one feed's events. Each has its own queue, so one that stops reading
 * holds up neither the feed nor the others. It is dropped when its queue is full.
 */
public final class EventSubscribers {
  private static final int QUEUE_SIZE = 50_000;

  /** Wakes a reader that is waiting when its subscription is closed. */
  private static final Message CLOSED = new Message(null, "closed", "");

  private final Set<Subscription> subscriptions = ConcurrentHashMap.newKeySet();

  /** An event as it is sent. One without an id is not stored, and is sent by this process only. */
  public record Message(@Nullable Long id, String name, Object data) {
    static Message of(Event event) {
      return new Message(event.id(), event.name(), event.data());
    }
  }

  /** The messages that are waiting for one client. */
  public final class Subscription implements AutoCloseable {
    private final BlockingQueue<Message> queue = new LinkedBlockingQueue<>(QUEUE_SIZE);

    /** A client that comes from another process may have had events that this one has yet to. */
    private final long lastEventId;

    private Subscription(long lastEventId) {
      this.lastEventId = lastEventId;
    }

    /** The next message, or null if none comes in time or the subscription is closed. */
    public @Nullable Message next(Duration wait) throws InterruptedException {
      Message message = queue.poll(wait.toMillis(), TimeUnit.MILLISECONDS);
      return isOpen() ? message : null;
    }

    public boolean isOpen() {
      return subscriptions.contains(this);
    }

    @Override
    public void close() {
      subscriptions.remove(this);
      queue.offer(CLOSED);
    }

    private void offer(Message message) {
      if (!queue.offer(message)) {
        close();
      }
    }
  }

  /** Subscribes a client. It first gets the kept events after the id that it gives, then status. */
  Subscription add(@Nullable Long lastEventId, List<Event> kept, Message status) {
    Subscription subscription = new Subscription(lastEventId == null ? 0 : lastEventId);
    subscriptions.add(subscription);
    if (lastEventId != null) {
      kept.stream()
          .filter(event -> event.id() > lastEventId)
          .map(Message::of)
          .forEach(subscription::offer);
    }
    subscription.offer(status);
    return subscription;
  }

  void announce(Event event) {
    subscriptions.stream()
        .filter(subscription -> event.id() > subscription.lastEventId)
        .forEach(subscription -> subscription.offer(Message.of(event)));
  }

  void announce(Message message) {
    subscriptions.forEach(subscription -> subscription.offer(message));
  }

  int count() {
    return subscriptions.size();
  }

  void close() {
    subscriptions.forEach(Subscription::close);
  }
}

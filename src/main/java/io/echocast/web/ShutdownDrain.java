package io.echocast.web;

import io.echocast.serving.QueueSettings;
import io.echocast.serving.WorkQueue;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/**
 * Delays a shutdown until the accepted work is done. The service then reports that it is not ready,
 * but its port stays open: probes and metrics are answered, and a late request gets a 503.
 */
@Component
class ShutdownDrain {
  private static final Logger LOG = LoggerFactory.getLogger(ShutdownDrain.class);

  private final ApplicationContext context;
  private final WorkQueue queue;
  private final QueueSettings settings;

  ShutdownDrain(ApplicationContext context, WorkQueue queue, QueueSettings settings) {
    this.context = context;
    this.queue = queue;
    this.settings = settings;
  }

  @EventListener
  void drain(ContextClosedEvent event) {
    if (event.getApplicationContext().equals(context) && !queue.drain(settings.deadline())) {
      LOG.warn("Shutting down with work in hand, since echocast.queue.deadline has passed");
    }
  }
}

package io.echocast.training.samples;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.summingLong;

import io.echocast.training.samples.Archive.Event;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Draws events evenly across providers, so that the radar with the largest archive does not teach
 * its look to all the others. Events are of one provider if they have the same time step and their
 * names begin with the same word, as {@code knmi-20210202} and {@code knmi-20210203} do. Within a
 * provider, an event is drawn in proportion to its frames.
 */
public final class EventChooser {
  /** A provider with fewer events gets that much less, or they would be learned by heart. */
  private static final int FULL_SHARE_EVENTS = 8;

  private final List<Event> events;
  private final double[] cumulative;

  public EventChooser(List<Event> events) {
    this.events = events;
    Map<String, Long> counts =
        events.stream().collect(groupingBy(EventChooser::provider, counting()));
    Map<String, Long> frames =
        events.stream().collect(groupingBy(EventChooser::provider, summingLong(Event::frames)));
    cumulative =
        events.stream()
            .mapToDouble(
                event ->
                    Math.min(FULL_SHARE_EVENTS, counts.getOrDefault(provider(event), 1L))
                        * (double) event.frames()
                        / frames.getOrDefault(provider(event), 1L))
            .toArray();
    Arrays.parallelPrefix(cumulative, Double::sum);
  }

  public Event draw(SplittableRandom random) {
    int found = Arrays.binarySearch(cumulative, random.nextDouble(cumulative[events.size() - 1]));
    return events.get(found < 0 ? -found - 1 : found);
  }

  private static String provider(Event event) {
    return event.name().replaceFirst("(?s)\\P{L}.*", "") + " " + event.step().toMinutes();
  }
}

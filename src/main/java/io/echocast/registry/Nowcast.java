package io.echocast.registry;

import io.echocast.grid.NwpUse;
import io.echocast.products.Outlook;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A finished nowcast, and what really made it.
 *
 * @param simulated whether the model was trained on simulated storms
 * @param warnings all that the caller should know: of the input, the choice of method and the run
 */
public record Nowcast(
    Outlook outlook,
    String method,
    @Nullable String model,
    boolean simulated,
    NwpUse nwp,
    List<String> warnings) {

  /** The same nowcast with further warnings. */
  public Nowcast warning(List<String> more) {
    List<String> all = Stream.concat(warnings.stream(), more.stream()).distinct().toList();
    return new Nowcast(outlook, method, model, simulated, nwp, all);
  }
}

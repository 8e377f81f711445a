package io.echocast.serving;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.echocast.grid.input.NwpUse;
import io.echocast.products.NowcastFields;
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
    @JsonProperty("outlook") NowcastFields fields,
    String method,
    @Nullable String model,
    boolean simulated,
    NwpUse nwp,
    List<String> warnings) {

  /** The same nowcast with further warnings. */
  public Nowcast warning(List<String> more) {
    List<String> all = Stream.concat(warnings.stream(), more.stream()).distinct().toList();
    return new Nowcast(fields, method, model, simulated, nwp, all);
  }
}

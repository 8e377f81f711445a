package io.echocast.jobs.training;

import static java.util.Objects.requireNonNullElse;

import io.echocast.grid.InputException;
import io.echocast.grid.input.NwpField;
import io.echocast.jobs.JobRequests;
import io.echocast.nets.files.NwpInputs;
import io.echocast.training.TrainingPlan.Hyperparameters;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * What a user asks of a training job. Only the data set is required.
 *
 * @param name the new model's name; by default made from the job's id
 * @param validationDataset validates on another data set, in place of the first one's own split
 * @param recipe see {@link io.echocast.training.TrainingPlan}; by default the recipe of the model
 *     tuned from
 * @param nwp {@code none}, {@code rh}, {@code u+v} or {@code u+v+rh}; by default the inputs of the
 *     model tuned from, else none
 * @param windLevels the levels of u and v, from 1 to 3
 * @param humidityLevels the levels of rh, from 1 to 3
 * @param tuneFrom the model whose weights training starts from
 */
public record TrainingRequest(
    @Nullable String name,
    @Nullable String dataset,
    @Nullable String validationDataset,
    @Nullable String recipe,
    @Nullable String nwp,
    @Nullable Integer windLevels,
    @Nullable Integer humidityLevels,
    @Nullable String tuneFrom,
    @Nullable Long seed,
    @Nullable Hyperparameters hyperparameters) {

  /** Reads a body. A misspelt field is refused, since ignoring it could waste days of training. */
  public static TrainingRequest parse(JsonNode body) {
    return JobRequests.parse(body, TrainingRequest.class);
  }

  /** The NWP inputs asked for, with those of the model tuned from as the default. */
  NwpInputs inputs(NwpInputs inherited) {
    boolean wind = inherited.windLevels() > 0 || windLevels != null;
    boolean humidity = inherited.humidityLevels() > 0 || humidityLevels != null;
    if (nwp != null) {
      Set<String> named =
          new TreeSet<>(List.of(nwp.strip().toLowerCase(Locale.ROOT).split("[+, ]+")));
      if (!Set.of("none", "rh", "u+v", "rh+u+v", "all").contains(String.join("+", named))) {
        throw new InputException("'nwp' must be none, rh, u+v or u+v+rh, not '%s'.".formatted(nwp));
      }
      wind = named.contains("u") || named.contains("all");
      humidity = named.contains("rh") || named.contains("all");
    }
    return new NwpInputs(
        levels("windLevels", windLevels, wind, inherited.windLevels()),
        levels("humidityLevels", humidityLevels, humidity, inherited.humidityLevels()));
  }

  /** The same request with every default written out. */
  TrainingRequest resolved(String model, String chosenRecipe, NwpInputs inputs) {
    boolean wind = inputs.windLevels() > 0;
    boolean humidity = inputs.humidityLevels() > 0;
    return new TrainingRequest(
        model,
        dataset,
        validationDataset,
        chosenRecipe,
        wind ? (humidity ? "u+v+rh" : "u+v") : (humidity ? "rh" : "none"),
        wind ? inputs.windLevels() : null,
        humidity ? inputs.humidityLevels() : null,
        tuneFrom,
        seedOrDefault(),
        hyperparameters);
  }

  long seedOrDefault() {
    return requireNonNullElse(seed, 1L);
  }

  private int levels(String field, @Nullable Integer asked, boolean used, int inherited) {
    if (asked == null) {
      return used ? Math.max(1, inherited) : 0;
    }
    if (!used) {
      throw new InputException("'%s' is set, but 'nwp' is '%s'. Drop one.".formatted(field, nwp));
    }
    if (asked < 1 || asked > NwpField.MAX_LEVELS) {
      throw new InputException("'%s' must be from 1 to 3, not %d.".formatted(field, asked));
    }
    return asked;
  }
}

package io.echocast.jobs;

import static java.util.Objects.requireNonNullElse;

import io.echocast.grid.InputException;
import io.echocast.grid.NwpField;
import io.echocast.nets.NwpInputs;
import io.echocast.training.TrainingPlan.Hyperparameters;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.exc.UnrecognizedPropertyException;

/**
 * What a user asks of a training job. Only the data set is required.
 *
 * @param name the new model's name; by default made from the job's id
 * @param validationDataset validates on another data set, in place of the first one's own split
 * @param recipe {@code default} or {@code paper}; by default the recipe of the model tuned from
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
    if (!body.isObject()) {
      throw new InputException("The body must be a JSON object, such as {\"dataset\": \"NAME\"}.");
    }
    try {
      return Jobs.JSON
          .readerFor(TrainingRequest.class)
          .with(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .without(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
          .readValue(body);
    } catch (UnrecognizedPropertyException e) {
      throw new InputException(
          "'%s' is not a field here. The fields are: %s."
              .formatted(
                  path(e),
                  e.getKnownPropertyIds().stream()
                      .map(String::valueOf)
                      .sorted()
                      .collect(Collectors.joining(", "))),
          e);
    } catch (JacksonException e) {
      throw e.getCause() instanceof InputException cause
          ? cause
          : new InputException(
              "'%s' has the wrong kind of value. /swagger-ui.html describes it.".formatted(path(e)),
              e);
    }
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

  private static String path(JacksonException e) {
    return e.getPath().stream()
        .map(JacksonException.Reference::getPropertyName)
        .filter(property -> property != null)
        .collect(Collectors.joining("."));
  }
}

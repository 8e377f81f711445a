package io.echocast.jobs.training;

import io.echocast.datasets.Dataset;
import io.echocast.datasets.Datasets;
import io.echocast.datasets.SplitPart;
import io.echocast.grid.InputException;
import io.echocast.training.samples.Archive;
import io.echocast.training.samples.Archive.Event;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The data that a job trains and validates on: two sides of one data set's split, or two data sets.
 * No test part is ever among it.
 */
record TrainingData(DatasetParts training, DatasetParts validation) {
  private static final Set<SplitPart> ALL_BUT_TEST =
      Set.of(SplitPart.TRAINING, SplitPart.VALIDATION);

  /** Some parts of one very data set, and not of a later one with its name. */
  record DatasetParts(String name, String id, Set<SplitPart> parts) {
    Archive open(Datasets datasets) {
      if (!datasets.get(name).id().equals(id)) {
        throw new InputException(
            "Data set '%s' was replaced after the job began. Start a new job.".formatted(name));
      }
      return datasets.open(name, parts);
    }
  }

  static TrainingData choose(Datasets datasets, TrainingRequest request) {
    if (request.dataset() == null) {
      throw new InputException("'dataset' is missing. Name one that GET /admin/datasets lists.");
    }
    Dataset main = datasets.get(request.dataset());
    if (request.validationDataset() != null && !request.validationDataset().equals(main.name())) {
      Dataset other = datasets.get(request.validationDataset());
      TrainingData data =
          new TrainingData(
              new DatasetParts(main.name(), main.id(), ALL_BUT_TEST),
              new DatasetParts(other.name(), other.id(), ALL_BUT_TEST));
      requireApart(data.openTraining(datasets), data.openValidation(datasets));
      return data;
    }
    if (main.size(SplitPart.VALIDATION).events() == 0) {
      throw new InputException(
          ("Data set '%s' has no validation part. Name another as 'validationDataset', or add it"
                  + " again with more events or days and a validationShare above 0.")
              .formatted(main.name()));
    }
    return new TrainingData(
        new DatasetParts(main.name(), main.id(), Set.of(SplitPart.TRAINING)),
        new DatasetParts(main.name(), main.id(), Set.of(SplitPart.VALIDATION)));
  }

  Archive openTraining(Datasets datasets) {
    return training.open(datasets);
  }

  Archive openValidation(Datasets datasets) {
    return validation.open(datasets);
  }

  Set<String> names() {
    return Set.copyOf(List.of(training.name(), validation.name()));
  }

  boolean isSimulated(Datasets datasets) {
    return datasets.get(training.name()).simulated();
  }

  /** The training data in words, for the model's record. */
  String description(Datasets datasets) {
    Dataset dataset = datasets.get(training.name());
    return "Data set %s: %d frames of %d events. %s"
        .formatted(
            dataset.name(),
            training.parts().stream().mapToInt(part -> dataset.size(part).frames()).sum(),
            training.parts().stream().mapToInt(part -> dataset.size(part).events()).sum(),
            dataset.description())
        .strip();
  }

  /** Shared times alone prove nothing, since dates may be placeholders: the pictures must match. */
  private static void requireApart(Archive training, Archive validation) {
    for (Event a : training.events()) {
      for (Event b : validation.events()) {
        if (a.grid().equals(b.grid())
            && (beginsWithin(training, a, validation, b)
                || beginsWithin(validation, b, training, a))) {
          throw new InputException(
              ("The training event '%s' and the validation event '%s' share frames, so validation"
                      + " would flatter the model. Use data sets that do not overlap.")
                  .formatted(a.name(), b.name()));
        }
      }
    }
  }

  private static boolean beginsWithin(Archive own, Event event, Archive others, Event other) {
    double seconds = (double) Duration.between(other.start(), event.start()).toSeconds();
    long frame = Math.round(seconds / other.step().toSeconds());
    if (frame < 0 || frame >= other.frames()) {
      return false;
    }
    float[] first = own.radar(event, 0).values();
    return IntStream.range(0, first.length).anyMatch(cell -> first[cell] > 0)
        && Arrays.equals(first, others.radar(other, (int) frame).values());
  }
}

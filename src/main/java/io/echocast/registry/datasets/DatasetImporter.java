package io.echocast.registry.datasets;

import io.echocast.grid.InputException;
import io.echocast.io.Source;
import io.echocast.registry.DataDirectory;
import io.echocast.registry.Draft;
import io.echocast.registry.StorageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;

/**
 * Makes a data set of uploaded files or a folder. Every frame is decoded once, now, into the
 * service's own store: a bad file shows at once and not days into training, and a job neither waits
 * on a slow format nor sees the folder change under it.
 */
@Component
public class DatasetImporter {
  private final Datasets datasets;
  private final DataDirectory data;
  private final List<String> roots;

  DatasetImporter(
      Datasets datasets,
      DataDirectory data,
      @Value("${echocast.datasets.roots}") List<String> roots) {
    this.datasets = datasets;
    this.data = data;
    this.roots = roots;
  }

  /** Adds the uploads together with the order's folders. On any failure nothing is left. */
  public Dataset add(DatasetOrder order, List<Source> radar, List<Source> nwp) throws IOException {
    if (radar.isEmpty() && order.folder() == null) {
      throw new InputException(
          "Send files or a zip in parts named 'radar' and 'nwp', or name a 'folder' on the server.");
    }
    datasets.requireFree(order.name());
    try (Draft draft = new Draft(data.folder("datasets"))) {
      Path fields = draft.folder().resolve(DatasetIndex.FIELD_FILE);
      Path scratch = Files.createDirectory(draft.folder().resolve("unpacked"));
      Notes notes = new Notes();
      List<Source> mixedFiles = withFolder(radar, order.folder(), notes);
      List<Source> nwpFiles = withFolder(nwp, order.nwpFolder(), notes);
      Set<Path> known = nwpFiles.stream().map(Source::path).collect(Collectors.toSet());
      mixedFiles.removeIf(
          file ->
              known.contains(file.path()) && !Objects.equals(order.folder(), order.nwpFolder()));
      Survey survey;
      try (FieldFile.Writer writer = new FieldFile.Writer(fields)) {
        Intake intake = new Intake(writer, scratch, order.reading(), notes);
        intake.read(mixedFiles, false);
        Chronology chronology = Chronology.of(intake.frames(), order.reading().step().orElse(null));
        if (chronology.runs().isEmpty()) {
          throw new InputException(whyEmpty(intake));
        }
        intake.read(nwpFiles, true);
        intake.readNwp(chronology);
        survey = new Survey(intake, chronology, order.split());
      }
      DataDirectory.delete(scratch);
      Datasets.JSON.writeValue(draft.folder().resolve(DatasetIndex.INDEX_FILE), survey.index());
      Datasets.JSON.writeValue(draft.folder().resolve(DatasetReport.FILE), survey.report());
      Dataset dataset = survey.summary(order, draft.id(), Files.size(fields));
      draft.register(() -> datasets.insert(dataset));
      return dataset;
    } catch (IOException | RuntimeException e) {
      StorageException.throwIfFull(e);
      throw e;
    }
  }

  private List<Source> withFolder(List<Source> uploads, @Nullable String folder, Notes notes)
      throws IOException {
    List<Source> files = new ArrayList<>(uploads);
    if (folder != null) {
      ArchiveRoots allowed = new ArchiveRoots(roots);
      files.addAll(allowed.files(allowed.resolve(folder), notes::skip));
    }
    return files;
  }

  private static String whyEmpty(Intake intake) {
    String cause =
        intake.frames().isEmpty()
            ? "No radar frame could be read."
            : ("Of the %d frame(s) read, no %d follow each other on one grid at a steady cadence of"
                    + " 2 to 15 minutes. Send longer runs: 30 frames hold an input and every lead.")
                .formatted(intake.frames().size(), Run.SHORTEST);
    return cause
        + intake.notes().skipped().stream()
            .limit(3)
            .map(file -> " " + file.reason())
            .collect(Collectors.joining());
  }
}

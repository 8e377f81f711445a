package io.echocast.datasets;

import io.echocast.grid.InputException;
import io.echocast.storage.ConflictException;
import io.echocast.storage.DataDirectory;
import io.echocast.storage.NotFoundException;
import io.echocast.training.samples.Archive;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import tools.jackson.databind.json.JsonMapper;

/** The stored data sets. A data set never changes after it has been added. */
@Component
public class Datasets {
  static final JsonMapper JSON = JsonMapper.shared();

  private final JdbcClient db;
  private final DataDirectory data;

  Datasets(JdbcClient db, DataDirectory data) {
    this.db = db;
    this.data = data;
  }

  public List<Dataset> list() {
    return db.sql("select summary from datasets order by name")
        .query((row, n) -> JSON.readValue(row.getString(1), Dataset.class))
        .list();
  }

  /** One data set; throws {@link NotFoundException} if there is none. */
  public Dataset get(String name) {
    return find(name)
        .orElseThrow(
            () ->
                new NotFoundException(
                    "There is no data set '%s'. GET /admin/datasets lists them.".formatted(name)));
  }

  Optional<Dataset> find(String name) {
    return db.sql("select summary from datasets where name = ?")
        .param(name)
        .query(String.class)
        .optional()
        .map(summary -> JSON.readValue(summary, Dataset.class));
  }

  /** The events of one part of a data set, or a refusal if it has none. */
  public Archive open(String name, SplitPart part) {
    Dataset dataset = get(name);
    if (dataset.size(part).events() == 0) {
      throw new InputException(
          "The %s part of data set '%s' is empty. Its parts are: %s."
              .formatted(
                  part.key(),
                  name,
                  String.join(", ", dataset.parts().stream().map(p -> p.part().key()).toList())));
    }
    return open(name, Set.of(part));
  }

  /** The events of several parts of a data set. */
  public Archive open(String name, Set<SplitPart> parts) {
    Path folder = folder(get(name).id());
    Path file = folder.resolve(DatasetIndex.INDEX_FILE);
    if (!Files.exists(file)) {
      throw new InputException(
          "The files of data set '%s' are missing. All processes must share one echocast.data-dir."
              .formatted(name));
    }
    DatasetIndex index = JSON.readValue(file, DatasetIndex.class);
    if (index.formatVersion() > DatasetIndex.FORMAT_VERSION) {
      throw new InputException(
          "Data set '%s' was stored by a later release. Upgrade this process.".formatted(name));
    }
    return new StoredArchive(name, folder, index, parts);
  }

  public DatasetReport report(String name) {
    return JSON.readValue(folder(get(name).id()).resolve(DatasetReport.FILE), DatasetReport.class);
  }

  /** Deletes the service's copy. The files that it was made from are never touched. */
  public void delete(String name) {
    Dataset dataset = get(name);
    db.sql("delete from datasets where id = ?").param(dataset.id()).update();
    DataDirectory.delete(folder(dataset.id()));
  }

  Path folder(String id) {
    return data.folder("datasets").resolve(id);
  }

  void requireFree(String name) {
    if (find(name).isPresent()) {
      throw taken(name);
    }
  }

  void insert(Dataset dataset) {
    try {
      db.sql(
              "insert into datasets (name, id, format_version, created_at, summary)"
                  + " values (?, ?, ?, ?, ?)")
          .params(dataset.name(), dataset.id(), DatasetIndex.FORMAT_VERSION)
          .params(dataset.createdAt().atOffset(ZoneOffset.UTC), JSON.writeValueAsString(dataset))
          .update();
    } catch (DuplicateKeyException e) {
      throw taken(dataset.name());
    }
  }

  private static RuntimeException taken(String name) {
    return new ConflictException(
        "There is already a data set '%s'. Choose another name, or delete it first."
            .formatted(name));
  }
}

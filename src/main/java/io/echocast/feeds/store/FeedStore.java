package io.echocast.feeds.store;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.echocast.feeds.FeedServices;
import io.echocast.feeds.alerts.FeedCatchments;
import io.echocast.feeds.run.FeedRun;
import io.echocast.feeds.store.FeedTable.Version;
import io.echocast.feeds.store.PublishedState.StoredRun;
import io.echocast.serving.NowcastFile;
import io.echocast.storage.Database;
import io.echocast.storage.DurableFiles;
import io.echocast.storage.UnavailableException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One feed as it is stored: a state in the database, and the files that the state names. Files are
 * written first and count from the change that names them, so a crash leaves no half of anything.
 */
public final class FeedStore {
  private final String id;
  private final FeedFolder folder;
  private final FeedServices services;
  private final Consumer<Version> observer;

  /** What is in use anywhere in this process is not read a second time. */
  private final Cache<String, FeedRun> runs = Caffeine.newBuilder().weakValues().build();

  private final Cache<String, FeedCatchments> areas = Caffeine.newBuilder().weakValues().build();

  /** Files of changes that the database did not answer. The next change that it takes tells. */
  private final Set<String> inDoubt = ConcurrentHashMap.newKeySet();

  /** New files, and the change that names them. Closing deletes those that it did not name. */
  public final class Change implements AutoCloseable {
    private final List<String> written = new ArrayList<>();

    /** Notes the name of a file that is about to be written. */
    public String adding(String file) {
      written.add(file);
      return file;
    }

    /** Stores a change, which is worked out again whenever another gets in before it. */
    public void commit(UnaryOperator<FeedState> change) {
      while (true) {
        List<String> doubted = List.copyOf(inDoubt);
        Version before = read();
        Version after = new Version(before.number() + 1, change.apply(before.state()));
        if (after.state().equals(before.state())) {
          observer.accept(before);
          return;
        }
        if (write(after)) {
          Set<String> named = after.state().files();
          written.removeAll(named);
          observer.accept(after);
          // First, or a loss of power could bring back a state whose files are gone.
          services.table().flush();
          folder.discard(before.state().files(), named);
          folder.discard(doubted, named);
          doubted.forEach(inDoubt::remove);
          return;
        }
      }
    }

    private boolean write(Version next) {
      try {
        return services.table().write(id, next);
      } catch (RuntimeException e) {
        if (Database.inDoubt(e)) {
          inDoubt.addAll(written);
          written.clear();
        }
        throw e;
      }
    }

    @Override
    public void close() {
      folder.discard(written, Set.of());
    }
  }

  /** {@code observer} is told of each version that a change here makes or finds. */
  public FeedStore(FeedFolder folder, FeedServices services, Consumer<Version> observer) {
    id = folder.path().getFileName().toString();
    this.folder = folder;
    this.services = services;
    this.observer = observer;
  }

  /** Tells this feed from any other that has had its name. */
  public String id() {
    return id;
  }

  public FeedFolder folder() {
    return folder;
  }

  public Version read() {
    return services
        .table()
        .read(id)
        .orElseThrow(
            () ->
                new UnavailableException(
                    "Feed '" + folder.feedName() + "' has just been deleted. Send this again."));
  }

  public Change change() {
    return new Change();
  }

  /** Stores a change that brings no file. */
  public void commit(UnaryOperator<FeedState> change) {
    try (Change plain = change()) {
      plain.commit(change);
    }
  }

  /** Writes a run, which this process then need not read. */
  public StoredRun write(FeedRun run, Change change) {
    String file = change.adding(FeedFolder.newFile("run", ".zip"));
    DurableFiles.write(
        folder.resolve(file), new NowcastFile(run.input(), run.published().nowcast())::write);
    runs.put(file, run);
    return new StoredRun(
        file, run.published().id(), run.referenceTime(), run.nowcast().step(), false);
  }

  /** Writes catchments, which this process then need not read. */
  public String write(FeedCatchments catchments, Change change) {
    String file = change.adding(FeedFolder.newFile("areas", ".json"));
    catchments.write(folder.resolve(file));
    areas.put(file, catchments);
    return file;
  }

  /** The published run; null if there is none, or its file is missing or damaged. */
  public @Nullable FeedRun run(PublishedState published) {
    StoredRun stored = published.run();
    return stored == null
        ? null
        : runs.get(
            stored.file(),
            file ->
                DurableFiles.read(folder.resolve(file), NowcastFile::read)
                    .map(read -> new FeedRun(services.nowcasters(), read, stored.id()))
                    .orElse(null));
  }

  public FeedCatchments catchments(PublishedState published) {
    String stored = published.areas();
    return stored == null
        ? FeedCatchments.none()
        : areas.get(stored, file -> FeedCatchments.read(folder.resolve(file)));
  }
}

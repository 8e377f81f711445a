package io.echocast.registry;

import io.echocast.grid.InputException;
import io.echocast.nets.Network;
import io.echocast.registry.LoadedModels.Lease;
import java.nio.file.Path;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.server.ResponseStatusException;

/**
 * Which model is active for each method. A change loads and warms the new model, stores the choice,
 * and only then swaps one reference. Requests that already have the old model finish with it.
 */
@Component
public class Promotions {
  private static final Logger LOG = LoggerFactory.getLogger(Promotions.class);

  /** A promotion that has not been rolled back. */
  public record Promotion(String model, boolean forced, Instant promotedAt) {}

  private record Active(StoredModel model, Lease lease) {}

  private final JdbcClient db;
  private final TransactionTemplate transaction;
  private final Models models;
  private final ModelVerifications verifications;
  private final LoadedModels loaded;
  private final Map<String, Active> active = new ConcurrentHashMap<>();
  private volatile boolean restored;

  Promotions(
      JdbcClient db,
      TransactionTemplate transaction,
      Models models,
      ModelVerifications verifications,
      LoadedModels loaded) {
    this.db = db;
    this.transaction = transaction;
    this.models = models;
    this.verifications = verifications;
    this.loaded = loaded;
  }

  /** The model that requests for a method get when they name none. The first call loads all. */
  public Optional<StoredModel> active(String method) {
    if (!restored) {
      restore();
    }
    return Optional.ofNullable(active.get(method)).map(Active::model);
  }

  public boolean isActive(StoredModel model) {
    return active(model.info().method()).equals(Optional.of(model));
  }

  /** The latest first. */
  public List<Promotion> history(String method) {
    return db.sql("select * from promotions where method = ? order by ordinal desc")
        .param(method)
        .query(
            (row, n) ->
                new Promotion(
                    row.getString("model"),
                    row.getBoolean("forced"),
                    row.getObject("promoted_at", OffsetDateTime.class).toInstant()))
        .list();
  }

  /** Makes a model active. Force passes the gate on skill, never the one on damage. */
  public synchronized StoredModel promote(String name, boolean force) {
    StoredModel model = models.get(name);
    if (isActive(model)) {
      return model;
    }
    Optional<String> objection = objection(model);
    if (objection.isPresent() && !force) {
      throw Refusals.conflict(objection.get() + " To promote it all the same, add force=true.");
    }
    swap(
        model,
        () ->
            db.sql(
                    """
                    insert into promotions (method, ordinal, model, forced, promoted_at)
                    values (?, (select coalesce(max(ordinal), 0) + 1 from promotions), ?, ?, ?)""")
                .params(model.info().method(), name, objection.isPresent())
                .param(OffsetDateTime.now(ZoneOffset.UTC))
                .update());
    return model;
  }

  /**
   * Goes back to the model that was active before this one, passing over damaged ones. A method
   * with no bundled model can go back to having none, and then the model that was active is
   * returned.
   */
  public synchronized StoredModel rollBack(String method) {
    if (Network.of(method).isEmpty()) {
      throw new InputException("'%s' is not a method with models.".formatted(method));
    }
    Optional<StoredModel> current = active(method);
    List<StoredModel> stack = stack(method);
    List<String> faults = new ArrayList<>();
    for (int i = current.map(stack::indexOf).orElse(-1) + 1; i < stack.size(); i++) {
      StoredModel earlier = stack.get(i);
      if (current.equals(Optional.of(earlier))) {
        continue;
      }
      int undone = i;
      try {
        swap(earlier, () -> pop(method, undone));
        return earlier;
      } catch (ResponseStatusException e) {
        faults.add(" " + e.getReason());
      }
    }
    if (current.isPresent() && models.initial(method).isEmpty()) {
      pop(method, stack.size());
      Optional.ofNullable(active.remove(method)).map(Active::lease).ifPresent(Lease::close);
      return current.get();
    }
    throw Refusals.conflict("There is no earlier model to go back to." + String.join("", faults));
  }

  /** Deletes a model that is neither active nor bundled, and its place in the history. */
  public synchronized void delete(String name) {
    StoredModel model = models.get(name);
    Path folder = model.folder();
    if (folder == null) {
      throw Refusals.conflict(
          "Model '%s' is inside the jar and cannot be deleted.".formatted(name));
    }
    if (isActive(model)) {
      throw Refusals.conflict(
          "Model '%s' is active. Promote another or roll back first.".formatted(name));
    }
    transaction.executeWithoutResult(
        status -> {
          db.sql("delete from promotions where model = ?").param(name).update();
          db.sql("delete from model_verifications where model = ?").param(name).update();
          db.sql("delete from models where name = ?").param(name).update();
        });
    DataDirectory.delete(folder);
  }

  /** Why the gate would refuse a model. */
  public Optional<String> objection(StoredModel model) {
    ModelVerification verified = verifications.latest(model).orElse(null);
    if (verified == null) {
      return Optional.of(
          "Model '%s' is unverified. Score it with POST /admin/verifications first."
              .formatted(model.name()));
    }
    Double csi = verified.csi();
    Double baseline = verified.extrapolationCsi();
    if (csi == null || baseline == null) {
      return Optional.of(
          "Model '%s' is unverified: its CSI on '%s' is undefined. Verify it on events with rain."
              .formatted(model.name(), verified.dataset()));
    }
    return csi >= baseline
        ? Optional.empty()
        : Optional.of(
            String.format(
                Locale.ROOT,
                "Model '%s' scores below extrapolation on '%s': CSI %.4f against %.4f.",
                model.name(),
                verified.dataset(),
                csi,
                baseline));
  }

  /** Loads each method's latest promoted model that is sound, unless that has been done. */
  public synchronized void restore() {
    if (restored) {
      return;
    }
    for (Network network : Network.values()) {
      for (StoredModel model : stack(network.method())) {
        try {
          swap(model, () -> {});
          break;
        } catch (ResponseStatusException e) {
          LOG.error("{} The model that was active before it takes its place.", e.getReason());
        }
      }
    }
    restored = true;
  }

  /** A model for each promotion, the latest first, then the one of a fresh start. */
  private List<StoredModel> stack(String method) {
    List<StoredModel> stack = new ArrayList<>();
    for (Promotion promotion : history(method)) {
      models
          .find(promotion.model())
          .ifPresentOrElse(
              stack::add,
              // Only a bundled model that this release has dropped can be missing.
              () ->
                  db.sql("delete from promotions where model = ?")
                      .param(promotion.model())
                      .update());
    }
    models.initial(method).ifPresent(stack::add);
    return stack;
  }

  private void pop(String method, int count) {
    db.sql(
            "delete from promotions where ordinal in"
                + " (select ordinal from promotions where method = ? order by ordinal desc limit ?)")
        .params(method, count)
        .update();
  }

  private void swap(StoredModel model, Runnable store) {
    // The files are checked even if the weights are in memory: the next start will need them.
    Lease lease = loaded.lease(models.getIntact(model.name()));
    try {
      LoadedModels.warm(lease.nowcaster());
      store.run();
    } catch (RuntimeException e) {
      lease.close();
      throw e instanceof InputException ? Models.damaged(model.name(), e) : e;
    }
    Active before = active.put(model.info().method(), new Active(model, lease));
    if (before != null) {
      before.lease().close();
    }
    LOG.info("The active model of {} is {}", model.info().method(), model.name());
  }
}

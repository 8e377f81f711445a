package io.echocast.models;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Optional;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** Keeps each model's latest verification, for the promotion gate. */
@Component
public class ModelVerifications {
  private final JdbcClient db;
  private final TransactionTemplate transaction;

  private final ModelRegistry models;

  ModelVerifications(JdbcClient db, TransactionTemplate transaction, ModelRegistry models) {
    this.models = models;
    this.db = db;
    this.transaction = transaction;
  }

  /** Replaces a model's verification, unless that was of an earlier model of the same name. */
  public void record(String model, ModelVerification verification) {
    StoredModel stored = models.find(model).orElse(null);
    if (stored == null || isNewerThanJob(stored, verification.job())) {
      return;
    }
    transaction.executeWithoutResult(
        status -> {
          db.sql("delete from model_verifications where model = ?").param(model).update();
          db.sql(
                  "insert into model_verifications (model, fingerprint, job_id, dataset, csi,"
                      + " extrapolation_csi, training_events, verified_at)"
                      + " values (?, ?, ?, ?, ?, ?, ?, ?)")
              .params(model, stored.fingerprint(), verification.job(), verification.dataset())
              .param(verification.csi())
              .param(verification.extrapolationCsi())
              .param(verification.trainingEvents())
              .param(verification.verifiedAt().atOffset(ZoneOffset.UTC))
              .update();
        });
  }

  private boolean isNewerThanJob(StoredModel model, String job) {
    Instant made = model.createdAt();
    return made != null
        && db.sql("select created_at from jobs where id = ?")
            .param(job)
            .query(OffsetDateTime.class)
            .optional()
            .filter(asked -> asked.toInstant().isBefore(made))
            .isPresent();
  }

  public Optional<ModelVerification> latest(StoredModel model) {
    return db.sql("select * from model_verifications where model = ? and fingerprint = ?")
        .params(model.name(), model.fingerprint())
        .query(
            (row, n) ->
                new ModelVerification(
                    row.getString("job_id"),
                    row.getString("dataset"),
                    row.getObject("csi", Double.class),
                    row.getObject("extrapolation_csi", Double.class),
                    row.getInt("training_events"),
                    row.getObject("verified_at", OffsetDateTime.class).toInstant()))
        .optional();
  }
}

package io.echocast.registry;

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

  ModelVerifications(JdbcClient db, TransactionTemplate transaction) {
    this.db = db;
    this.transaction = transaction;
  }

  /** Replaces a model's verification. */
  public void record(String model, ModelVerification verification) {
    transaction.executeWithoutResult(
        status -> {
          db.sql("delete from model_verifications where model = ?").param(model).update();
          db.sql(
                  "insert into model_verifications (model, fingerprint, job_id, dataset, csi,"
                      + " extrapolation_csi, verified_at) values (?, ?, ?, ?, ?, ?, ?)")
              .params(model, "", verification.job(), verification.dataset())
              .param(verification.csi())
              .param(verification.extrapolationCsi())
              .param(verification.verifiedAt().atOffset(ZoneOffset.UTC))
              .update();
        });
  }

  Optional<ModelVerification> latest(String model) {
    return db.sql("select * from model_verifications where model = ?")
        .param(model)
        .query(
            (row, n) ->
                new ModelVerification(
                    row.getString("job_id"),
                    row.getString("dataset"),
                    row.getObject("csi", Double.class),
                    row.getObject("extrapolation_csi", Double.class),
                    row.getObject("verified_at", OffsetDateTime.class).toInstant()))
        .optional();
  }
}

package io.echocast.jobs.verification;

import io.echocast.jobs.Job;
import io.echocast.jobs.JobState;
import io.echocast.jobs.Jobs;
import io.echocast.storage.ConflictException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Reads the reports that verification jobs have left in their folders. */
@Component
public class Reports {
  private final Jobs jobs;
  private final VerificationJob kind;
  private final JdbcClient db;

  Reports(Jobs jobs, VerificationJob kind, JdbcClient db) {
    this.jobs = jobs;
    this.kind = kind;
    this.db = db;
  }

  /** The job that succeeded last. */
  public Optional<String> latestId() {
    return db.sql(
            "select id from jobs where kind = ? and state = ?"
                + " order by finished_at desc fetch first row only")
        .params(kind.name(), JobState.SUCCEEDED.name())
        .query(String.class)
        .optional();
  }

  /** A job's report. Throws if there is no such job, or if it has not succeeded. */
  public Report get(String id) {
    Job job = jobs.get(kind, id);
    if (job.state() != JobState.SUCCEEDED) {
      throw new ConflictException(
          "Verification %s has no report: its state is '%s'.".formatted(id, job.state().key()));
    }
    Path file = jobs.folder(job).resolve(VerificationJob.REPORT_FILE);
    if (!Files.exists(file)) {
      throw new ConflictException(
          "The report of verification %s is missing. All processes must share one echocast.data-dir."
              .formatted(id));
    }
    JsonNode tree = JsonMapper.shared().readTree(file);
    if (tree.path("formatVersion").asInt() > Report.FORMAT_VERSION) {
      throw new ConflictException(
          "Verification %s was stored by a later release. Upgrade this process.".formatted(id));
    }
    return JsonMapper.shared().treeToValue(tree, Report.class);
  }

  /** A report as one HTML file, which needs no other and can be saved and passed on. */
  public String page(Report report) throws IOException {
    return ReportPage.of(report, new ReportPictures(jobs.folder(jobs.get(kind, report.id()))));
  }
}

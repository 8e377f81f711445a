package io.echocast.jobs;

import java.util.List;
import java.util.Set;

/**
 * What {@link Jobs#submit} needs to start a job.
 *
 * @param request any value that Jackson can write and read; each stage gets it back
 * @param phases run one after the other; the stages within one may run at once
 * @param datasets the data sets that cannot be deleted until the job has ended
 */
public record JobSubmission(
    JobKind kind, Object request, List<List<PlannedStage>> phases, Set<String> datasets) {

  /** A stage's name, unique in its job, and the steps that it is expected to take. */
  public record PlannedStage(String name, long steps) {}

  /** A job of a single stage, which is named after the kind. */
  public static JobSubmission single(JobKind kind, Object request, Set<String> datasets) {
    return new JobSubmission(
        kind, request, List.of(List.of(new PlannedStage(kind.name(), 1))), datasets);
  }
}

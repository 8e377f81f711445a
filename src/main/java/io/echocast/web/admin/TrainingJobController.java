package io.echocast.web.admin;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.echocast.jobs.Job;
import io.echocast.jobs.Jobs;
import io.echocast.jobs.training.TrainingJob;
import io.echocast.jobs.training.TrainingRequest;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import io.swagger.v3.oas.models.media.ObjectSchema;
import java.util.List;
import org.springdoc.core.utils.SpringDocUtils;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;

/** The routes that train models. */
@RestController
@RequestMapping("/admin/training-jobs")
@Tag(name = "Training")
class TrainingJobController {
  static {
    // A job's request and result are any JSON object, not the bean that Jackson's node class is.
    SpringDocUtils.getConfig().replaceWithSchema(JsonNode.class, new ObjectSchema());
  }

  /** A job with its loss curves. */
  record JobWithCurves(@JsonUnwrapped Job job, List<Job.Curve> curves) {}

  private final Jobs jobs;
  private final TrainingJob training;

  TrainingJobController(Jobs jobs, TrainingJob training) {
    this.jobs = jobs;
    this.training = training;
  }

  @PostMapping
  @ResponseStatus(HttpStatus.ACCEPTED)
  @Operation(
      summary = "Start training a model",
      requestBody =
          @io.swagger.v3.oas.annotations.parameters.RequestBody(
              content = @Content(schema = @Schema(implementation = TrainingRequest.class))))
  ResponseEntity<Job> startTraining(@RequestBody JsonNode body) {
    Job job = training.start(TrainingRequest.parse(body));
    return ResponseEntity.accepted()
        .location(LocationHeaders.of("/admin/training-jobs/" + job.id()))
        .body(job);
  }

  @GetMapping
  @Operation(summary = "List the training jobs, newest first")
  List<Job> listTrainingJobs() {
    return jobs.list(training);
  }

  @GetMapping("/{id}")
  @Operation(summary = "Follow a job: its progress, time left and loss curves")
  JobWithCurves getTrainingJob(@PathVariable String id) {
    Job job = jobs.get(training, id);
    return new JobWithCurves(job, jobs.curves(job));
  }

  @PostMapping("/{id}/cancel")
  @Operation(summary = "Cancel a job. Its checkpoints stay")
  Job cancelTrainingJob(@PathVariable String id) {
    return jobs.cancel(training, id);
  }

  @PostMapping("/{id}/resume")
  @ResponseStatus(HttpStatus.ACCEPTED)
  @Operation(summary = "Take a cancelled or failed job up again from its checkpoints")
  Job resumeTrainingJob(@PathVariable String id) {
    return jobs.resume(training, id);
  }

  @DeleteMapping("/{id}")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  @Operation(summary = "Delete a job that has ended, with its checkpoints. Its model stays")
  void deleteTrainingJob(@PathVariable String id) {
    jobs.delete(training, id);
  }
}

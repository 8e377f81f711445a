package io.echocast.web.admin;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.echocast.jobs.Job;
import io.echocast.jobs.Jobs;
import io.echocast.jobs.training.TrainingJob;
import io.echocast.jobs.training.TrainingRequest;
import java.util.List;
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
class TrainingJobController {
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
  ResponseEntity<Job> startTraining(@RequestBody JsonNode body) {
    Job job = training.start(TrainingRequest.parse(body));
    return ResponseEntity.accepted()
        .location(LocationHeaders.of("/admin/training-jobs/" + job.id()))
        .body(job);
  }

  @GetMapping
  List<Job> listTrainingJobs() {
    return jobs.list(training);
  }

  @GetMapping("/{id}")
  JobWithCurves getTrainingJob(@PathVariable String id) {
    Job job = jobs.get(training, id);
    return new JobWithCurves(job, jobs.curves(job));
  }

  @PostMapping("/{id}/cancel")
  Job cancelTrainingJob(@PathVariable String id) {
    return jobs.cancel(training, id);
  }

  @PostMapping("/{id}/resume")
  @ResponseStatus(HttpStatus.ACCEPTED)
  Job resumeTrainingJob(@PathVariable String id) {
    return jobs.resume(training, id);
  }

  @DeleteMapping("/{id}")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void deleteTrainingJob(@PathVariable String id) {
    jobs.delete(training, id);
  }
}

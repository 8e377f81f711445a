package io.echocast.web.admin;

import io.echocast.grid.InputException;
import io.echocast.jobs.Job;
import io.echocast.jobs.JobRequests;
import io.echocast.jobs.Jobs;
import io.echocast.jobs.verification.Report;
import io.echocast.jobs.verification.ReportCsv;
import io.echocast.jobs.verification.Reports;
import io.echocast.jobs.verification.VerificationGauges;
import io.echocast.jobs.verification.VerificationJob;
import io.echocast.jobs.verification.VerificationRequest;
import io.echocast.storage.NotFoundException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;

/** The routes that score methods and models on a data set. */
@RestController
@RequestMapping("/admin")
class VerificationController {
  private final Jobs jobs;
  private final VerificationJob verification;
  private final Reports reports;
  private final VerificationGauges gauges;

  VerificationController(
      Jobs jobs, VerificationJob verification, Reports reports, VerificationGauges gauges) {
    this.jobs = jobs;
    this.verification = verification;
    this.reports = reports;
    this.gauges = gauges;
  }

  @PostMapping("/verifications")
  @ResponseStatus(HttpStatus.ACCEPTED)
  ResponseEntity<Job> startVerification(@RequestBody JsonNode body) {
    Job job = verification.start(JobRequests.parse(body, VerificationRequest.class));
    return ResponseEntity.accepted()
        .location(LocationHeaders.of("/admin/verifications/" + job.id()))
        .body(job);
  }

  @GetMapping("/verifications")
  List<Job> listVerifications() {
    return jobs.list(verification);
  }

  @GetMapping("/verifications/{id}")
  Job getVerification(@PathVariable String id) {
    Job job = jobs.get(verification, id);
    // So that a client which sees the job succeed also finds its scores in the metrics.
    gauges.refresh();
    return job;
  }

  @PostMapping("/verifications/{id}/cancel")
  Job cancelVerification(@PathVariable String id) {
    return jobs.cancel(verification, id);
  }

  @DeleteMapping("/verifications/{id}")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void deleteVerification(@PathVariable String id) {
    jobs.delete(verification, id);
    gauges.refresh();
  }

  @GetMapping("/verifications/{id}/report")
  ResponseEntity<Object> getVerificationReport(
      @PathVariable String id,
      @RequestParam(required = false) @Nullable String format,
      @RequestHeader HttpHeaders headers)
      throws IOException {
    Report report = reports.get(id);
    ResponseEntity.BodyBuilder reply = ResponseEntity.ok().varyBy(HttpHeaders.ACCEPT);
    return switch (format == null ? accepted(headers) : format) {
      case "json" -> reply.contentType(MediaType.APPLICATION_JSON).body(report);
      case "csv" -> reply.contentType(text("csv")).body(ReportCsv.of(report));
      case "html" -> reply.contentType(text("html")).body(reports.page(report));
      default ->
          throw new InputException(
              "There is no format '" + format + "'. Use one of: json, csv, html.");
    };
  }

  @GetMapping("/verification")
  ResponseEntity<Object> getLatestVerification(
      @RequestParam(required = false) @Nullable String format, @RequestHeader HttpHeaders headers)
      throws IOException {
    gauges.refresh();
    String id =
        reports
            .latestId()
            .orElseThrow(
                () ->
                    new NotFoundException(
                        "No verification has succeeded yet. Start one with POST /admin/verifications."));
    return getVerificationReport(id, format, headers);
  }

  private static String accepted(HttpHeaders headers) {
    return headers.getAccept().stream()
        .sorted(Comparator.comparingDouble(MediaType::getQualityValue).reversed())
        .map(MediaType::getSubtype)
        .filter(List.of("json", "csv", "html")::contains)
        .findFirst()
        .orElse("json");
  }

  private static MediaType text(String subtype) {
    return new MediaType("text", subtype, StandardCharsets.UTF_8);
  }
}

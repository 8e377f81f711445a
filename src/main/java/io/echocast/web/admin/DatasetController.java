package io.echocast.web.admin;

import io.echocast.datasets.Dataset;
import io.echocast.datasets.DatasetImporter;
import io.echocast.datasets.DatasetOrder;
import io.echocast.datasets.DatasetReport;
import io.echocast.datasets.Datasets;
import io.echocast.forecast.Nowcaster.MemoryEstimate;
import io.echocast.forecast.RequestClock;
import io.echocast.grid.InputException;
import io.echocast.io.format.ReadOptions;
import io.echocast.io.format.SourceFile;
import io.echocast.jobs.Jobs;
import io.echocast.serving.WorkQueue;
import io.echocast.serving.WorkQueue.Kind;
import io.echocast.serving.WorkQueue.Ticket;
import io.echocast.storage.ConflictException;
import io.echocast.web.requests.Uploads;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The routes of radar archives. */
@RestController
@RequestMapping("/admin/datasets")
class DatasetController {
  private static final int LONGEST_JSON = 1 << 16;

  private final Datasets datasets;
  private final DatasetImporter importer;
  private final Jobs jobs;
  private final WorkQueue queue;
  private final Uploads uploads;
  private final ReadOptions defaults;

  DatasetController(
      Datasets datasets,
      DatasetImporter importer,
      Jobs jobs,
      WorkQueue queue,
      Uploads uploads,
      ReadOptions defaults) {
    this.datasets = datasets;
    this.importer = importer;
    this.jobs = jobs;
    this.queue = queue;
    this.uploads = uploads;
    this.defaults = defaults;
  }

  @PostMapping
  @ResponseStatus(HttpStatus.CREATED)
  ResponseEntity<Dataset> addDataset(HttpServletRequest request) throws IOException {
    defaults.limits().checkUpload(request.getContentLengthLong());
    DatasetOrder order = DatasetOrder.of(parameters(request), defaults.limits());
    if (!hasFiles(request)) {
      return add(order, List.of(), List.of());
    }
    try (Uploads.Upload upload = uploads.receive(request)) {
      return add(order, upload.files().radar(), upload.files().nwp());
    }
  }

  @GetMapping
  List<Dataset> listDatasets() {
    return datasets.list();
  }

  @GetMapping("/{name}")
  Dataset getDataset(@PathVariable String name) {
    return datasets.get(name);
  }

  @GetMapping("/{name}/report")
  DatasetReport getDatasetReport(@PathVariable String name) {
    return datasets.report(name);
  }

  @DeleteMapping("/{name}")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void deleteDataset(@PathVariable String name) {
    List<String> users = jobs.unfinishedOn(name);
    if (!users.isEmpty()) {
      throw new ConflictException(
          "Data set '%s' is in use by job %s. Cancel that or wait for it."
              .formatted(name, String.join(", ", users)));
    }
    datasets.delete(name);
  }

  private ResponseEntity<Dataset> add(
      DatasetOrder order, List<SourceFile> radar, List<SourceFile> nwp) throws IOException {
    try (Ticket ticket = queue.join(Kind.OTHER)) {
      Dataset dataset =
          importer.add(
              order,
              radar,
              nwp,
              bytes -> ticket.await(new MemoryEstimate(bytes, 0), false, RequestClock.unlimited()));
      return ResponseEntity.created(LocationHeaders.of("/admin/datasets/" + dataset.name()))
          .body(dataset);
    }
  }

  private Map<String, String> parameters(HttpServletRequest request) throws IOException {
    Map<String, String> parameters = new HashMap<>(defaults.parameters());
    request.getParameterMap().forEach((name, all) -> parameters.put(name, String.join(",", all)));
    // Swagger UI sends a list of files that was left alone as an empty field.
    parameters.remove("radar", "");
    parameters.remove("nwp", "");
    if (type(request).startsWith(MediaType.APPLICATION_JSON_VALUE)) {
      try {
        JsonMapper.shared()
            .readTree(request.getInputStream().readNBytes(LONGEST_JSON))
            .propertyStream()
            .filter(member -> !member.getValue().isNull())
            .forEach(member -> parameters.put(member.getKey(), text(member.getValue())));
      } catch (JacksonException e) {
        throw new InputException(
            "The JSON body cannot be read as parameters (%s). Send radar in a part named 'radar'."
                .formatted(e.getOriginalMessage()),
            e);
      }
    }
    return parameters;
  }

  /** Files come as parts of a form, or as a body that is one archive. */
  private static boolean hasFiles(HttpServletRequest request) throws IOException {
    String type = type(request);
    if (!type.startsWith("multipart/")) {
      return !type.isEmpty()
          && !type.startsWith(MediaType.APPLICATION_JSON_VALUE)
          && !type.startsWith(MediaType.APPLICATION_FORM_URLENCODED_VALUE);
    }
    try {
      return request.getParts().stream()
          .anyMatch(part -> part.getSubmittedFileName() != null && part.getSize() > 0);
    } catch (ServletException e) {
      throw new InputException("The upload broke off before its end. Send it again.", e);
    }
  }

  private static String type(HttpServletRequest request) {
    return Objects.requireNonNullElse(request.getContentType(), "").toLowerCase(Locale.ROOT);
  }

  private static String text(JsonNode value) {
    return value.isArray()
        ? value.valueStream().map(DatasetController::text).collect(Collectors.joining(","))
        : value.asString(value.toString());
  }
}

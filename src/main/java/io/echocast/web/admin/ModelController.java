package io.echocast.web.admin;

import io.echocast.forecast.methods.Methods;
import io.echocast.grid.InputException;
import io.echocast.models.ModelRegistry;
import io.echocast.models.ModelVerification;
import io.echocast.models.ModelVerifications;
import io.echocast.models.Promotions;
import io.echocast.models.Promotions.Promotion;
import io.echocast.models.StoredModel;
import io.echocast.nets.files.ModelInfo;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ContentDisposition;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RequestPart;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.multipart.MultipartFile;

/** The model registry's routes. */
@RestController
@RequestMapping("/admin/models")
class ModelController {
  private static final String ZIP = "application/zip";

  /**
   * A model as an operator sees it.
   *
   * @param objection why a promotion without force would be refused
   * @param promotions its places in the history that a rollback goes through, the latest first
   */
  record ModelView(
      String name,
      String method,
      boolean active,
      boolean simulated,
      StoredModel.Origin origin,
      @Nullable String job,
      @Nullable Instant createdAt,
      @Nullable ModelVerification verification,
      @Nullable String objection,
      List<Promotion> promotions,
      ModelInfo info) {}

  private final ModelRegistry models;
  private final Promotions promotions;
  private final ModelVerifications verifications;

  ModelController(ModelRegistry models, Promotions promotions, ModelVerifications verifications) {
    this.models = models;
    this.promotions = promotions;
    this.verifications = verifications;
  }

  @GetMapping
  List<ModelView> listModels() {
    return models.list().stream().map(this::view).toList();
  }

  @GetMapping("/{name}")
  ModelView getModel(@PathVariable String name) {
    return view(models.get(name));
  }

  @GetMapping("/{name}/export")
  void exportModel(@PathVariable String name, HttpServletResponse response) throws IOException {
    StoredModel model = models.getIntact(name);
    response.setContentType(ZIP);
    response.setHeader(
        HttpHeaders.CONTENT_DISPOSITION,
        ContentDisposition.attachment().filename(model.name() + ".zip").build().toString());
    models.export(model, response.getOutputStream());
  }

  @PostMapping(consumes = MediaType.MULTIPART_FORM_DATA_VALUE)
  @ResponseStatus(HttpStatus.CREATED)
  ResponseEntity<ModelView> importModel(
      @RequestPart(required = false) @Nullable MultipartFile model,
      @RequestParam(required = false) @Nullable String name)
      throws IOException {
    if (model == null) {
      throw new InputException("Send the zip in a part named 'model': curl -F model=@NAME.zip");
    }
    try (InputStream zip = model.getInputStream()) {
      return importBody(zip, name);
    }
  }

  @PostMapping(consumes = {ZIP, MediaType.APPLICATION_OCTET_STREAM_VALUE})
  ResponseEntity<ModelView> importBody(
      InputStream zip, @RequestParam(required = false) @Nullable String name) throws IOException {
    StoredModel model = models.importZip(zip, name);
    return ResponseEntity.created(LocationHeaders.of("/admin/models/" + model.name()))
        .body(view(model));
  }

  @PostMapping("/{name}/promote")
  ModelView promoteModel(
      @PathVariable String name, @RequestParam(defaultValue = "false") boolean force) {
    return view(promotions.promote(name, force));
  }

  @PostMapping("/rollback")
  ModelView rollBackModel(@RequestParam(defaultValue = Methods.DEFAULT) String method) {
    return view(promotions.rollBack(method));
  }

  @DeleteMapping("/{name}")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void deleteModel(@PathVariable String name) {
    promotions.delete(name);
  }

  private ModelView view(StoredModel model) {
    boolean active = promotions.isActive(model);
    return new ModelView(
        model.name(),
        model.info().method(),
        active,
        model.info().simulated(),
        model.origin(),
        model.job(),
        model.createdAt(),
        verifications.latest(model).orElse(null),
        active ? null : promotions.objection(model).orElse(null),
        promotions.history(model.info().method()).stream()
            .filter(p -> p.model().equals(model.name()))
            .toList(),
        model.info());
  }
}

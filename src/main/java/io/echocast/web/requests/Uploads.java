package io.echocast.web.requests;

import io.echocast.forecast.Nowcaster.MemoryEstimate;
import io.echocast.forecast.RequestClock;
import io.echocast.forecast.RequestStage;
import io.echocast.grid.InputException;
import io.echocast.io.DataDelivery;
import io.echocast.io.InputFiles;
import io.echocast.io.OpenedFiles;
import io.echocast.io.format.ReadOptions;
import io.echocast.io.format.ScratchFiles;
import io.echocast.io.format.SourceFile;
import io.echocast.serving.WorkQueue;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.Part;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ResponseStatusException;

/** Turns a request's files or JSON body, and its read parameters, into what the readers take. */
@Component
public class Uploads {
  /**
   * A request's files, stored under temporary names until it is closed, and its read parameters.
   */
  public record Upload(InputFiles files, ReadOptions options, ScratchFiles scratch)
      implements AutoCloseable {
    @Override
    public void close() {
      scratch.close();
    }
  }

  /** The decoding that a route wants of the opened files, and the memory to reserve before it. */
  public record Decoding<T>(MemoryEstimate memory, Supplier<T> work) {}

  private final ReadOptions defaults;
  private final Deadlines deadlines;

  Uploads(ReadOptions defaults, Deadlines deadlines) {
    this.defaults = defaults;
    this.deadlines = deadlines;
  }

  /**
   * Receives a request's files, reads their headers, waits for the memory, and then decodes.
   *
   * @param open reads the headers
   * @param plan says, from the headers, what to decode and how much memory the request needs
   */
  public <T> T read(
      HttpServletRequest request,
      BiFunction<InputFiles, ReadOptions, OpenedFiles> open,
      Function<OpenedFiles, Decoding<T>> plan) {
    Admission admission = Admission.of(request);
    try (Upload upload = receive(request)) {
      admission.begin(deadlines.of(request), WorkQueue.NOTHING);
      RequestClock clock = admission.clock();
      try (OpenedFiles files =
          clock.time(RequestStage.DECODE, () -> open.apply(upload.files(), upload.options()))) {
        Decoding<T> decoding = clock.time(RequestStage.DECODE, () -> plan.apply(files));
        admission.reserve(decoding.memory());
        return clock.time(RequestStage.DECODE, decoding.work());
      }
    }
  }

  /** As {@link #read}, for a route that decodes one field at a time and keeps none. */
  public <T> T readFieldByField(HttpServletRequest request, Function<OpenedFiles, T> reader) {
    return read(
        request,
        OpenedFiles::open,
        files ->
            new Decoding<>(
                new MemoryEstimate(files.bytesToDecodeOneField(), 0), () -> reader.apply(files)));
  }

  /**
   * Reads a delivery to a live feed, which goes before other requests in the queue.
   *
   * @param bytes the heap that the reader takes, beside that for decoding one field
   */
  public <T> T deliver(HttpServletRequest request, long bytes, Function<DataDelivery, T> reader) {
    Admission.of(request).join(WorkQueue.Kind.FEED);
    return read(
        request,
        OpenedFiles::open,
        files ->
            new Decoding<>(
                new MemoryEstimate(files.bytesToDecodeOneField() + bytes, 0),
                () -> reader.apply(new DataDelivery(files))));
  }

  /** The request's read parameters, over the configured defaults. */
  ReadOptions options(HttpServletRequest request) {
    Map<String, String> parameters = new HashMap<>(defaults.parameters());
    for (String name : ReadOptions.PARAMETERS) {
      String[] values = request.getParameterValues(name);
      if (values != null) {
        parameters.put(name, String.join(",", values));
      }
    }
    return ReadOptions.of(parameters, defaults.limits());
  }

  /** Stores the request's files under names of the server's making. There is at least one. */
  public Upload receive(HttpServletRequest request) {
    defaults.limits().checkUpload(request.getContentLengthLong());
    String type = Objects.requireNonNullElse(request.getContentType(), "").toLowerCase(Locale.ROOT);
    if (type.startsWith("application/x-www-form-urlencoded")) {
      throw new ResponseStatusException(
          HttpStatus.UNSUPPORTED_MEDIA_TYPE,
          "The body is labelled as a web form. Send JSON with -H 'Content-Type: application/json',"
              + " or files as parts, as curl -F radar=@FILE does.");
    }
    ReadOptions options = options(request);
    ScratchFiles scratch = new ScratchFiles();
    try {
      if (type.startsWith("multipart/")) {
        return parts(request, options, scratch);
      }
      SourceFile body =
          new SourceFile("the request's body", store(request.getInputStream(), scratch));
      return new Upload(InputFiles.ofBody(body), options, scratch);
    } catch (IOException | ServletException e) {
      scratch.close();
      throw new InputException("The upload broke off before its end. Send it again.", e);
    } catch (RuntimeException | Error e) {
      scratch.close();
      throw e;
    }
  }

  private Upload parts(HttpServletRequest request, ReadOptions options, ScratchFiles scratch)
      throws IOException, ServletException {
    List<SourceFile> radar = new ArrayList<>();
    List<SourceFile> nwp = new ArrayList<>();
    for (Part part : request.getParts()) {
      String field = part.getName().replace("[]", "");
      String name = part.getSubmittedFileName();
      boolean known = field.equals("radar") || field.equals("nwp");
      // A browser sends a file input that was left alone as an empty part with an empty name.
      if ((name == null && !known) || (part.getSize() == 0 && (name == null || name.isEmpty()))) {
        continue;
      }
      if (!known) {
        throw new InputException(
            "The file '%s' is in a part named '%s'. Name each part 'radar' or 'nwp'."
                .formatted(name, field));
      }
      try (InputStream in = part.getInputStream()) {
        SourceFile source = new SourceFile(name == null ? field : name, store(in, scratch));
        (field.equals("radar") ? radar : nwp).add(source);
      }
      part.delete();
    }
    if (radar.isEmpty() && nwp.isEmpty()) {
      throw new InputException(
          "The request has no files. Send them in parts named 'radar' and 'nwp', as curl -F"
              + " radar=@FILE does.");
    }
    return new Upload(InputFiles.of(radar, nwp), options, scratch);
  }

  private Path store(InputStream in, ScratchFiles scratch) throws IOException {
    Path file = scratch.create();
    scratch.fill(file, in, defaults.limits()::checkUpload);
    return file;
  }
}

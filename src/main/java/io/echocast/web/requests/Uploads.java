package io.echocast.web.requests;

import io.echocast.forecast.Nowcaster.MemoryEstimate;
import io.echocast.forecast.preparation.InputPreparation;
import io.echocast.grid.InputException;
import io.echocast.grid.input.NowcastInput;
import io.echocast.io.DecodedInput;
import io.echocast.io.InputReader;
import io.echocast.io.format.MemoryDemand;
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
import java.util.function.Function;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ResponseStatusException;

/** Turns a request's files or JSON body, and its read parameters, into what the readers take. */
@Component
public class Uploads {
  /**
   * A request's files, which closing removes.
   *
   * @param radar the parts named radar, or else the whole body as one file
   * @param body whether the request was a bare body, such as JSON, and not a form
   */
  public record Upload(
      List<SourceFile> radar,
      List<SourceFile> nwp,
      boolean body,
      ReadOptions options,
      ScratchFiles scratch)
      implements AutoCloseable {
    @Override
    public void close() {
      scratch.close();
    }
  }

  private final ReadOptions defaults;
  private final Deadlines deadlines;

  Uploads(ReadOptions defaults, Deadlines deadlines) {
    this.defaults = defaults;
    this.deadlines = deadlines;
  }

  /**
   * Receives the files, and has them read in the request's turn. The reader may be stopped while it
   * opens them, and called again.
   *
   * @param memory what to hold for each need that the readers announce
   */
  public <T> T read(
      HttpServletRequest request,
      Function<MemoryDemand, MemoryEstimate> memory,
      Function<Upload, T> reader) {
    Admission admission = Admission.current();
    try (Upload upload = receive(request)) {
      ReadOptions options =
          upload
              .options()
              .admittedBy(demand -> admission.need(memory.apply(demand), demand.holding()));
      Upload admitted =
          new Upload(upload.radar(), upload.nwp(), upload.body(), options, upload.scratch());
      admission.begin(deadlines.of(request), WorkQueue.NOTHING);
      return admission.decode(() -> reader.apply(admitted));
    }
  }

  /** As {@link #read}, for a live feed's delivery, which goes before other requests. */
  public <T> T deliver(HttpServletRequest request, Function<Upload, T> reader) {
    Admission.current().join(WorkQueue.Kind.FEED);
    return read(request, Uploads::memory, reader);
  }

  /** What it takes to open files and to decode one field at a time. */
  public static MemoryEstimate memory(MemoryDemand demand) {
    return new MemoryEstimate(demand.kept() + demand.passing(), 0);
  }

  /** All that a nowcast starts from. */
  public static NowcastInput input(Upload upload) {
    ReadOptions options = upload.options();
    DecodedInput decoded =
        upload.body()
            ? InputReader.readJson(upload.radar().get(0), options)
            : InputReader.read(upload.radar(), upload.nwp(), options);
    return InputPreparation.prepare(
        decoded.grid(),
        decoded.frames(),
        decoded.nwp(),
        decoded.warnings(),
        new InputPreparation.Options(options.step().orElse(null), options.filters()));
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
      return new Upload(List.of(body), List.of(), true, options, scratch);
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
    return new Upload(radar, nwp, false, options, scratch);
  }

  private Path store(InputStream in, ScratchFiles scratch) throws IOException {
    Path file = scratch.create();
    scratch.fill(file, in, defaults.limits()::checkUpload);
    return file;
  }
}

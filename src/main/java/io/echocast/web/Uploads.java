package io.echocast.web;

import io.echocast.forecast.InputPreparation;
import io.echocast.forecast.Nowcaster.Memory;
import io.echocast.grid.InputException;
import io.echocast.grid.Observations;
import io.echocast.io.Demand;
import io.echocast.io.InputReader;
import io.echocast.io.Inputs;
import io.echocast.io.ReadOptions;
import io.echocast.io.Scratch;
import io.echocast.io.Source;
import io.echocast.registry.WorkQueue;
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
class Uploads {
  /**
   * A request's files, which closing removes.
   *
   * @param radar the parts named radar, or else the whole body as one file
   * @param body whether the request was a bare body, such as JSON, and not a form
   */
  record Upload(
      List<Source> radar, List<Source> nwp, boolean body, ReadOptions options, Scratch scratch)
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
  <T> T read(
      HttpServletRequest request, Function<Demand, Memory> memory, Function<Upload, T> reader) {
    Turn turn = Turn.current();
    try (Upload upload = receive(request)) {
      ReadOptions options =
          upload.options().admittedBy(demand -> turn.need(memory.apply(demand), demand.holding()));
      Upload admitted =
          new Upload(upload.radar(), upload.nwp(), upload.body(), options, upload.scratch());
      turn.begin(deadlines.of(request), WorkQueue.NOTHING);
      return turn.decode(() -> reader.apply(admitted));
    }
  }

  /** As {@link #read}, for a live feed's delivery, which goes before other requests. */
  <T> T deliver(HttpServletRequest request, Function<Upload, T> reader) {
    Turn.current().join(WorkQueue.Kind.FEED);
    return read(request, Uploads::memory, reader);
  }

  /** What it takes to open files and to decode one field at a time. */
  static Memory memory(Demand demand) {
    return new Memory(demand.kept() + demand.passing(), 0);
  }

  /** All that a nowcast starts from. */
  static Observations observations(Upload upload) {
    ReadOptions options = upload.options();
    Inputs inputs =
        upload.body()
            ? InputReader.readJson(upload.radar().get(0), options)
            : InputReader.read(upload.radar(), upload.nwp(), options);
    return InputPreparation.prepare(
        inputs.grid(),
        inputs.frames(),
        inputs.nwp(),
        inputs.warnings(),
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
  Upload receive(HttpServletRequest request) {
    defaults.limits().checkUpload(request.getContentLengthLong());
    String type = Objects.requireNonNullElse(request.getContentType(), "").toLowerCase(Locale.ROOT);
    if (type.startsWith("application/x-www-form-urlencoded")) {
      throw new ResponseStatusException(
          HttpStatus.UNSUPPORTED_MEDIA_TYPE,
          "The body is labelled as a web form. Send JSON with -H 'Content-Type: application/json',"
              + " or files as parts, as curl -F radar=@FILE does.");
    }
    ReadOptions options = options(request);
    Scratch scratch = new Scratch();
    try {
      if (type.startsWith("multipart/")) {
        return parts(request, options, scratch);
      }
      Source body = new Source("the request's body", store(request.getInputStream(), scratch));
      return new Upload(List.of(body), List.of(), true, options, scratch);
    } catch (IOException | ServletException e) {
      scratch.close();
      throw new InputException("The upload broke off before its end. Send it again.", e);
    } catch (RuntimeException | Error e) {
      scratch.close();
      throw e;
    }
  }

  private Upload parts(HttpServletRequest request, ReadOptions options, Scratch scratch)
      throws IOException, ServletException {
    List<Source> radar = new ArrayList<>();
    List<Source> nwp = new ArrayList<>();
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
        Source source = new Source(name == null ? field : name, store(in, scratch));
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

  private Path store(InputStream in, Scratch scratch) throws IOException {
    Path file = scratch.create();
    scratch.fill(file, in, defaults.limits()::checkUpload);
    return file;
  }
}

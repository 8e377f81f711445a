package io.echocast.models;

import io.echocast.grid.InputException;
import io.echocast.grid.LimitException;
import io.echocast.nets.files.ModelFiles;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/** A model's folder as one file, for export and import. */
final class ModelZip {
  /** All that a model's folder can hold. Nothing else is taken from a zip. */
  static final List<String> FILES = List.of(ModelFiles.INFO, ModelFiles.WEIGHTS, "README.md");

  private static final long MAX_TEXT_BYTES = 1 << 20;

  private ModelZip() {}

  static void write(StoredModel model, OutputStream out) throws IOException {
    ZipOutputStream zip = new ZipOutputStream(out);
    for (String file : FILES) {
      try (InputStream in = model.open(file)) {
        if (in != null) {
          zip.putNextEntry(new ZipEntry(model.name() + "/" + file));
          in.transferTo(zip);
        }
      }
    }
    zip.finish();
  }

  /** Puts the model's files into {@code folder}, from whatever depth they have in the zip. */
  static void unpack(InputStream upload, Path folder, long maxBytes) throws IOException {
    Path file = folder.resolve("upload.zip");
    copy(upload, file, maxBytes, tooLarge(maxBytes));
    try (ZipFile zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1)) {
      for (String name : FILES) {
        List<? extends ZipEntry> entries =
            zip.stream()
                .filter(entry -> ("/" + entry.getName()).replace('\\', '/').endsWith("/" + name))
                .limit(2)
                .toList();
        if (entries.size() > 1) {
          throw new InputException(
              "The zip holds more than one %s. Import one model at a time.".formatted(name));
        }
        for (ZipEntry entry : entries) {
          try (InputStream in = zip.getInputStream(entry)) {
            if (name.equals(ModelFiles.WEIGHTS)) {
              copy(in, folder.resolve(name), maxBytes, tooLarge(maxBytes));
            } else {
              copy(in, folder.resolve(name), MAX_TEXT_BYTES, name + " is larger than 1 MB.");
            }
          }
        }
      }
    } catch (ZipException | EOFException e) {
      throw new InputException(
          "The upload is not a whole zip file (%s). Send what GET /admin/models/NAME/export gave."
              .formatted(e.getMessage()),
          e);
    }
    Files.delete(file);
  }

  private static String tooLarge(long maxBytes) {
    return "The model is larger than %d bytes. Raise echocast.models.max-size.".formatted(maxBytes);
  }

  private static void copy(InputStream in, Path file, long maxBytes, String refusal)
      throws IOException {
    byte[] buffer = new byte[1 << 16];
    long total = 0;
    try (OutputStream out = Files.newOutputStream(file)) {
      for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
        total += read;
        if (total > maxBytes) {
          throw new LimitException(refusal);
        }
        out.write(buffer, 0, read);
      }
    }
  }
}

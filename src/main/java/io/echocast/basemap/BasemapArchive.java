package io.echocast.basemap;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import tools.jackson.databind.json.JsonMapper;

/**
 * The entries of {@code basemap/basemap.zip}, whose README has the format. They are read at first
 * use, and stay compressed in memory.
 */
final class BasemapArchive {
  private static final Map<String, byte[]> ENTRIES = load();

  private BasemapArchive() {}

  static Optional<byte[]> gzippedJson(String name) {
    return Optional.ofNullable(ENTRIES.get(name + ".json.gz"));
  }

  static <T> T read(String name, Class<T> type) {
    try (InputStream in =
        new GZIPInputStream(new ByteArrayInputStream(gzippedJson(name).orElseThrow()))) {
      return JsonMapper.shared().readValue(in, type);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Map<String, byte[]> load() {
    Map<String, byte[]> entries = new HashMap<>();
    try (ZipInputStream zip =
        new ZipInputStream(
            Objects.requireNonNull(
                BasemapArchive.class.getResourceAsStream("/basemap/basemap.zip")))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        entries.put(entry.getName(), zip.readAllBytes());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Map.copyOf(entries);
  }
}

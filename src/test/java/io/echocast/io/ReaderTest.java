package io.echocast.io;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.echocast.grid.Frame;
import io.echocast.grid.InputException;
import io.echocast.grid.Projection.LonLat;
import io.echocast.io.format.ReadOptions;
import io.echocast.io.format.SourceFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.assertj.core.api.AbstractThrowableAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.io.TempDir;

/** What the readers' tests share. */
public abstract class ReaderTest {
  public static final float NAN = Float.NaN;

  @TempDir Path folder;

  public SourceFile file(String name, byte[] content) throws IOException {
    return new SourceFile(name, Files.write(Files.createTempFile(folder, "input", null), content));
  }

  /** Options from names and values in turn. */
  public static ReadOptions options(String... pairs) {
    ReadOptions options = ReadOptions.DEFAULT;
    for (int i = 0; i < pairs.length; i += 2) {
      options = options.with(pairs[i], pairs[i + 1]);
    }
    return options;
  }

  public static DecodedInput read(SourceFile radar, String... parameters) {
    return InputReader.read(List.of(radar), List.of(), options(parameters));
  }

  static Inspection inspect(SourceFile file, boolean nwp, ReadOptions options, LonLat place) {
    List<SourceFile> one = List.of(file);
    InputFiles sources = nwp ? InputFiles.of(List.of(), one) : InputFiles.of(one, List.of());
    try (OpenedFiles files = OpenedFiles.open(sources, options)) {
      return Inspection.of(files, place);
    }
  }

  /** The value that /inspect shows at a place, in dBZ or mm/h. */
  static Object valueAt(SourceFile radar, double lon, double lat, String... parameters) {
    Inspection.InspectedValues at =
        inspect(radar, false, options(parameters), new LonLat(lon, lat)).files().get(0).at();
    return at.dbz() == null ? at.mmPerHour() : at.dbz();
  }

  public static Frame latest(DecodedInput decoded) {
    return decoded.frames().get(decoded.frames().size() - 1);
  }

  static float[] values(SourceFile radar, String... parameters) {
    return latest(read(radar, parameters)).dbz().values();
  }

  public static AbstractThrowableAssert<?, ?> refused(ThrowingCallable reading) {
    return assertThatThrownBy(reading).isExactlyInstanceOf(InputException.class);
  }
}

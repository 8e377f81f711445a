package io.echocast.io;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.echocast.grid.Frame;
import io.echocast.grid.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.assertj.core.api.AbstractThrowableAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.io.TempDir;

/** What the readers' tests share. */
abstract class ReaderTest {
  static final float NAN = Float.NaN;

  @TempDir Path folder;

  Source file(String name, byte[] content) throws IOException {
    return new Source(name, Files.write(Files.createTempFile(folder, "input", null), content));
  }

  /** Options from names and values in turn. */
  static ReadOptions options(String... pairs) {
    ReadOptions options = ReadOptions.DEFAULT;
    for (int i = 0; i < pairs.length; i += 2) {
      options = options.with(pairs[i], pairs[i + 1]);
    }
    return options;
  }

  static Inputs read(Source radar, String... parameters) {
    return InputReader.read(List.of(radar), List.of(), options(parameters));
  }

  static Frame latest(Inputs inputs) {
    return inputs.frames().get(inputs.frames().size() - 1);
  }

  static float[] values(Source radar, String... parameters) {
    return latest(read(radar, parameters)).dbz().values();
  }

  static AbstractThrowableAssert<?, ?> refused(ThrowingCallable reading) {
    return assertThatThrownBy(reading).isExactlyInstanceOf(InputException.class);
  }
}

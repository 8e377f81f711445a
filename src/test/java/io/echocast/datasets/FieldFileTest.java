package io.echocast.datasets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.echocast.grid.Field;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FieldFileTest {
  private static final List<float[]> VALUES =
      List.of(
          new float[] {0, 0.5f, 70, Float.NaN},
          new float[] {0, 19.999f, 70, Float.NaN},
          new float[] {-3.5f, -0.25f, 1, 2},
          new float[] {127.5f, 127, 1, 2});

  @TempDir Path folder;

  @Test
  void everyValueAndNoDataComeBackExactly() throws IOException {
    List<Long> offsets = write();
    for (int i = 0; i < VALUES.size(); i++) {
      assertThat(FieldFile.read(file(), offsets.get(i), 2, 2).values()).isEqualTo(VALUES.get(i));
    }
  }

  @Test
  void aFlippedBitIsAnErrorAndNeverAValue() throws IOException {
    write();
    byte[] bytes = Files.readAllBytes(file());
    bytes[8] ^= 4;
    Files.write(file(), bytes);

    assertThatIOException().isThrownBy(() -> FieldFile.read(file(), 0, 2, 2));
  }

  private List<Long> write() throws IOException {
    List<Long> offsets = new ArrayList<>();
    try (FieldFile.Writer writer = new FieldFile.Writer(file())) {
      for (float[] values : VALUES) {
        offsets.add(writer.append(new Field(2, 2, values)).offset());
      }
    }
    return offsets;
  }

  private Path file() {
    return folder.resolve("fields.bin");
  }
}

package io.echocast.io.json;

import io.echocast.grid.GridWindow;
import io.echocast.io.array.ContiguousArray;
import io.echocast.io.array.NumberType;
import io.echocast.io.format.Raster;
import io.echocast.io.format.ScratchFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/**
 * Copies a JSON document's values to a temporary file as they are parsed. JSON has no header, so
 * this is what lets its size be known before any memory is reserved, as for every other format.
 */
final class ValueSpool implements AutoCloseable {
  /** One field in the temporary file. It can be read once the spool is closed. */
  record SpooledField(int rows, int columns, ContiguousArray array) implements Raster {
    @Override
    public float[] read(GridWindow window) throws IOException {
      return array.floats(
          new int[] {window.row(), window.column()}, new int[] {window.rows(), window.columns()});
    }
  }

  private final Path file;
  private final OutputStream out;
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).order(ByteOrder.nativeOrder());
  private long fieldStart;

  ValueSpool(ScratchFiles scratch) {
    file = scratch.create();
    out = scratch.write(file);
  }

  void add(float value) throws IOException {
    if (!buffer.hasRemaining()) {
      flush();
    }
    buffer.putFloat(value);
  }

  /** The field made of the values that were added since the previous one ended. */
  SpooledField endField(int rows, int columns) {
    ContiguousArray array =
        new ContiguousArray(
            file, NumberType.F32, buffer.order(), new int[] {rows, columns}, fieldStart);
    fieldStart = array.end();
    return new SpooledField(rows, columns, array);
  }

  private void flush() throws IOException {
    out.write(buffer.array(), 0, buffer.position());
    buffer.clear();
  }

  @Override
  public void close() throws IOException {
    try (out) {
      flush();
    }
  }
}

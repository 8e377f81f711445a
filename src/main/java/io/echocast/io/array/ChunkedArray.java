package io.echocast.io.array;

import io.echocast.io.format.ReadContext;
import io.echocast.io.format.ReadLimits;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.ref.SoftReference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongFunction;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

/** An array stored as separately compressed blocks: HDF5's chunks, or TIFF's tiles and strips. */
public final class ChunkedArray extends StoredArray {
  /** Turns a chunk's stored bytes into at most {@code size} plain ones. */
  public interface Codec {
    byte[] decode(byte[] stored, int size) throws IOException;
  }

  /** Where a chunk is in the file. */
  public record Chunk(long offset, long length, Codec codec) {}

  private final Path path;
  private final ByteOrder order;
  private final int[] chunkShape;
  private final LongFunction<@Nullable Chunk> chunks;

  /**
   * A cache of the chunks that hold several frames or levels, so that each is decompressed once.
   */
  private final Map<Long, SoftReference<byte[]>> decoded = new ConcurrentHashMap<>();

  /**
   * Describes the array.
   *
   * @param chunks finds a chunk by its {@link #number}; null if it was never written
   */
  public ChunkedArray(
      Path path,
      NumberType type,
      ByteOrder order,
      int[] shape,
      int[] chunkShape,
      double unwritten,
      LongFunction<@Nullable Chunk> chunks) {
    super(type, shape, unwritten);
    if (Arrays.stream(chunkShape).anyMatch(side -> side < 1)) {
      throw new IllegalArgumentException("An empty chunk");
    }
    this.path = path;
    this.order = order;
    this.chunkShape = chunkShape;
    this.chunks = chunks;
  }

  /** A chunk's place in the row-major order of all chunks, from its position counted in chunks. */
  public static long number(int[] position, int[] shape, int[] chunkShape) {
    long number = 0;
    for (int d = 0; d < shape.length; d++) {
      number = number * ((shape[d] - 1) / chunkShape[d] + 1) + position[d];
    }
    return number;
  }

  @Override
  protected void copy(int[] start, int[] count, Sink sink) throws IOException {
    int rank = shape.length;
    int[] first = new int[rank];
    int[] stop = new int[rank];
    boolean shared = false;
    for (int d = 0; d < rank; d++) {
      first[d] = start[d] / chunkShape[d];
      stop[d] = (start[d] + count[d] - 1) / chunkShape[d] + 1;
      shared |= count[d] == 1 && Math.min(chunkShape[d], shape[d]) > 1;
    }
    int[] position = first.clone();
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
      do {
        byte[] bytes = load(file, number(position, shape, chunkShape), shared);
        if (bytes != null) {
          copyChunk(ByteBuffer.wrap(bytes).order(order), position, start, count, sink);
        }
      } while (advance(position, first, stop, rank));
    }
  }

  private byte @Nullable [] load(RandomAccessFile file, long number, boolean keep)
      throws IOException {
    SoftReference<byte[]> kept = decoded.get(number);
    byte[] bytes = kept == null ? null : kept.get();
    Chunk chunk = chunks.apply(number);
    if (bytes != null || chunk == null) {
      return bytes;
    }
    int size = size(chunkShape, type.size) * type.size;
    if (chunk.offset() < 0
        || chunk.length() < 0
        || chunk.length() > file.length() - chunk.offset()) {
      throw ReadContext.truncated();
    }
    ReadLimits.checkHeap((double) chunk.length(), "One block of its values");
    byte[] stored = new byte[(int) chunk.length()];
    file.seek(chunk.offset());
    file.readFully(stored);
    bytes = chunk.codec().decode(stored, size);
    if (keep) {
      decoded.put(number, new SoftReference<>(bytes));
    }
    return bytes;
  }

  private void copyChunk(ByteBuffer bytes, int[] position, int[] start, int[] count, Sink sink) {
    int last = shape.length - 1;
    int[] from = new int[last + 1];
    int[] stop = new int[last + 1];
    for (int d = 0; d <= last; d++) {
      from[d] = Math.max(start[d], position[d] * chunkShape[d]);
      stop[d] = (int) Math.min(start[d] + count[d], (position[d] + 1L) * chunkShape[d]);
    }
    int[] index = from.clone();
    do {
      int at = 0;
      int to = 0;
      for (int d = 0; d <= last; d++) {
        at = at * chunkShape[d] + index[d] - position[d] * chunkShape[d];
        to = to * count[d] + index[d] - start[d];
      }
      sink.put(bytes, at * type.size, to, stop[last] - from[last]);
    } while (advance(index, from, stop, last));
  }

  /** Inflates a zlib stream that must end, with a right checksum, within {@code size} bytes. */
  public static byte[] inflate(byte[] stored, int size) throws IOException {
    Inflater inflater = new Inflater();
    try {
      inflater.setInput(stored);
      // Deflate compresses at most 1032 to 1, which bounds what a damaged size can allocate.
      byte[] plain = new byte[(int) Math.min(size, 1032L * stored.length)];
      int length = inflater.inflate(plain);
      if (!inflater.finished() && (inflater.inflate(new byte[1]) > 0 || !inflater.finished())) {
        throw new IOException("A compressed block does not match its size");
      }
      return length == plain.length ? plain : Arrays.copyOf(plain, length);
    } catch (DataFormatException e) {
      throw new IOException(e);
    } finally {
      inflater.end();
    }
  }
}

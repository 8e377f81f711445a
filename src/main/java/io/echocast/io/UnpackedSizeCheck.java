package io.echocast.io;

import io.echocast.grid.InputException;
import io.echocast.grid.LimitException;
import io.echocast.io.format.DeclaredSize;
import io.echocast.io.format.InputFormat;
import io.echocast.io.format.ReadContext;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Watches one file grow while it is unpacked. A few kilobytes can unpack to gigabytes, so the part
 * that exists is examined now and then, and the file is refused once it outgrows what its own
 * structure accounts for.
 */
final class UnpackedSizeCheck {
  /** How far a file may pass its declared size. It is first examined when it has this size. */
  private static final long SLACK = 2L << 20;

  /** A dry national mosaic compresses to almost nothing, so smaller files may have any ratio. */
  private static final long ANY_RATIO = 128L << 20;

  private final ReadContext file;
  private final String head;
  private final LongSupplier packedBytes;
  private final Consumer<DeclaredSize> onDeclared;
  private DeclaredSize declared = DeclaredSize.UNKNOWN;
  private long nextLook = SLACK;

  /**
   * Watches a file that is still empty.
   *
   * @param head the file's first bytes
   * @param packedBytes the compressed bytes that have been read for it so far
   * @param onDeclared may refuse the file by what it declares
   */
  UnpackedSizeCheck(
      ReadContext file, String head, LongSupplier packedBytes, Consumer<DeclaredSize> onDeclared) {
    this.file = file;
    this.head = head;
    this.packedBytes = packedBytes;
    this.onDeclared = onDeclared;
  }

  void check(long size) {
    if (size > nextLook) {
      declared = readDeclaredSize();
      onDeclared.accept(declared);
      if (declared.bytes() > 0 && size - SLACK > declared.bytes()) {
        throw new LimitException(
            "It unpacks past the limit that the size in its header, or its content, accounts for: what follows is not part of the file. Check what was packed.");
      }
      nextLook = Math.max(declared.exact() ? 0 : 3 * size, declared.bytes() + SLACK);
    }
    if (size > ANY_RATIO && !declared.exact()) {
      if (size / file.limits().compressionRatio() > packedBytes.getAsLong()) {
        throw file.limits().pastCompressionRatio();
      }
      if (Compression.of(head) == Compression.NONE && Formats.find(head).isEmpty()) {
        throw new LimitException(
            "It unpacks past the limit of 128 MB for content in no known format. Check what was packed.");
      }
    }
  }

  private DeclaredSize readDeclaredSize() {
    Optional<InputFormat> format =
        Formats.find(head).filter(unused -> Compression.of(head) == Compression.NONE);
    try {
      return format.isPresent() ? format.get().size().read(file) : DeclaredSize.UNKNOWN;
    } catch (InputException refused) {
      throw refused;
    } catch (IOException | RuntimeException notThereYetOrLeftToTheReader) {
      return DeclaredSize.UNKNOWN;
    }
  }
}

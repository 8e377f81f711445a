package io.echocast.io;

import io.echocast.grid.InputException;
import io.echocast.grid.LimitException;
import io.echocast.io.format.DeclaredSize;
import io.echocast.io.format.FileHead;
import io.echocast.io.format.ReadContext;
import io.echocast.io.format.ReadOptions;
import io.echocast.io.format.ScratchFiles;
import io.echocast.io.format.SourceFile;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.input.BoundedInputStream;

/** Unpacks compressed files and archives, also nested ones, under the limits of one request. */
final class Unpacker {
  private static final int MOST_LAYERS = 4;
  private static final int BUFFER = 1 << 14;

  /** Files that macOS and Windows add to an archive. */
  private static final Pattern DESKTOP_FILES =
      Pattern.compile(
          "(?is)(.*[/\\\\])?(__MACOSX[/\\\\].*|\\._[^/\\\\]*|\\.DS_Store|Thumbs\\.db|desktop\\.ini)");

  /** Names of notes, checksums and previews. They are ignored unless their content is data. */
  private static final Pattern SIDECAR =
      Pattern.compile(
          "(?is).*(\\.(txt|md|xml|idx|md5|sha\\d*|prj|tfw|pdf|png|jpe?g|gif|html?|csv|log)"
              + "|README|LICEN[CS]E|SUMS)");

  private final ScratchFiles scratch;
  private final ReadOptions options;
  private final Consumer<String> warnings;
  private long unpacked;
  private int entries;
  private BiConsumer<Long, Long> gridCheck = (rows, columns) -> {};

  Unpacker(ScratchFiles scratch, ReadOptions options, Consumer<String> warnings) {
    this.scratch = scratch;
    this.options = options;
    this.warnings = warnings;
  }

  /**
   * Gives each unpacked file to {@code plain}, in order, before the next source is unpacked. A
   * source that is not packed is passed on as it is.
   */
  void unpack(List<SourceFile> sources, Consumer<SourceFile> plain) {
    unpack(sources, (rows, columns) -> {}, plain);
  }

  /** The same. {@code check} may refuse a large file by the rows and columns in its header. */
  void unpack(List<SourceFile> sources, BiConsumer<Long, Long> check, Consumer<SourceFile> plain) {
    gridCheck = check;
    sources.forEach(source -> unpack(source, 0, plain));
  }

  private void unpack(SourceFile source, int depth, Consumer<SourceFile> plain) {
    List<SourceFile> inner =
        new ReadContext(source, options, warnings, scratch).guarded(() -> open(source, depth));
    if (inner.equals(List.of(source))) {
      plain.accept(source);
    } else {
      inner.forEach(file -> unpack(file, depth + 1, plain));
    }
  }

  private List<SourceFile> open(SourceFile source, int depth) throws IOException {
    Compression compression = Compression.of(FileHead.text(source.path()));
    if (compression == Compression.NONE) {
      return List.of(source);
    }
    if (depth >= MOST_LAYERS) {
      throw new LimitException(
          "It is packed past the limit of " + MOST_LAYERS + " layers. Unpack it first.");
    }
    List<SourceFile> files =
        compression == Compression.ZIP ? zip(source) : stream(source, compression);
    if (files.isEmpty()) {
      throw new InputException("The archive is empty of data files. Check what was packed.");
    }
    return files;
  }

  private List<SourceFile> stream(SourceFile source, Compression compression) throws IOException {
    if (compression == Compression.GZIP) {
      options.limits().checkUnpacked(unpacked + gzipSize(source.path()));
    }
    try (BoundedInputStream packed = BoundedInputStream.builder().setPath(source.path()).get();
        InputStream in = new BufferedInputStream(compression.decompress(packed), BUFFER)) {
      if (Compression.of(FileHead.peek(in)) != Compression.TAR) {
        String name = source.name().replaceFirst("(?i)\\.(gz|bz2|xz)$", "");
        return List.of(save(name, in, packed::getCount));
      }
      List<SourceFile> files = new ArrayList<>();
      TarArchiveInputStream tar = new TarArchiveInputStream(in, "UTF-8");
      for (TarArchiveEntry entry; (entry = tar.getNextEntry()) != null; ) {
        options.limits().checkEntries(++entries);
        options.limits().checkUnpacked(unpacked + entry.getRealSize());
        if (entry.isFile() && !entry.isSymbolicLink() && !entry.isLink()) {
          long start = packed.getCount();
          addUnlessIgnored(save(entry.getName(), tar, () -> packed.getCount() - start), files);
        } else {
          unpacked += entry.getSize();
        }
      }
      // A compressor's checksum comes after the archive's end.
      if (in.readNBytes(1 << 20).length == 1 << 20) {
        warnings.accept("Data after the end of a tar archive is ignored.");
      }
      return files;
    }
  }

  /**
   * The size that a gzip file declares in its last four bytes, or 0 if deflate cannot reach it, as
   * when the file is cut short.
   */
  private static long gzipSize(Path path) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
      file.seek(Math.max(0, file.length() - 4));
      long size = Integer.toUnsignedLong(Integer.reverseBytes(file.readInt()));
      return size > 1032 * file.length() ? 0 : size;
    }
  }

  private List<SourceFile> zip(SourceFile source) throws IOException {
    options.limits().checkEntries(entries + zipEntries(source.path()));
    try (ZipFile zip =
        ZipFile.builder().setPath(source.path()).setIgnoreLocalFileHeader(true).get()) {
      List<ZipArchiveEntry> listed = Collections.list(zip.getEntries());
      entries += listed.size();
      options.limits().checkEntries(entries);
      options
          .limits()
          .checkUnpacked(
              unpacked + (long) listed.stream().mapToDouble(ZipArchiveEntry::getSize).sum());
      List<SourceFile> files = new ArrayList<>();
      for (ZipArchiveEntry entry : listed) {
        if (entry.isDirectory() || entry.isUnixSymlink()) {
          continue;
        }
        if (!zip.canReadEntryData(entry) || !List.of(0, 8, 9, 12).contains(entry.getMethod())) {
          throw new InputException(
              "Its entry '"
                  + entry.getName()
                  + "' is encrypted, or packed by an unusual method. Zip it again with deflate and"
                  + " no password.");
        }
        try (CheckedInputStream in =
            new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
          SourceFile file = save(entry.getName(), in, entry::getCompressedSize);
          if (in.getChecksum().getValue() != entry.getCrc()) {
            throw new IOException("The checksum of an entry is wrong");
          }
          addUnlessIgnored(file, files);
        }
      }
      return files;
    }
  }

  /** The number of entries, which the JDK finds without making an object of each. */
  private static long zipEntries(Path path) throws IOException {
    try (java.util.zip.ZipFile zip =
        new java.util.zip.ZipFile(path.toFile(), StandardCharsets.ISO_8859_1)) {
      return zip.size();
    } catch (ZipException leftToTheFullReader) {
      return 0;
    }
  }

  private void addUnlessIgnored(SourceFile file, List<SourceFile> files) throws IOException {
    if (DESKTOP_FILES.matcher(file.name()).matches()) {
      return;
    }
    if (SIDECAR.matcher(file.name()).matches() && !isKnown(FileHead.text(file.path()))) {
      warnings.accept("Files in the archive that are not data, such as notes, are ignored.");
    } else {
      files.add(file);
    }
  }

  private static boolean isKnown(String head) {
    return Compression.of(head) != Compression.NONE || Formats.find(head).isPresent();
  }

  /** Writes one unpacked file, and stops as soon as it passes a limit. */
  private SourceFile save(String name, InputStream content, LongSupplier packedBytes)
      throws IOException {
    InputStream in = new BufferedInputStream(content, BUFFER);
    String head = FileHead.peek(in);
    SourceFile file = new SourceFile(name, scratch.create());
    UnpackedSizeCheck growth =
        new UnpackedSizeCheck(
            new ReadContext(file, options, warnings, scratch),
            head,
            packedBytes,
            this::checkDeclared);
    scratch.fill(
        file.path(),
        in,
        size -> {
          options.limits().checkUnpacked(unpacked + size);
          growth.check(size);
        });
    unpacked += Files.size(file.path());
    return file;
  }

  private void checkDeclared(DeclaredSize declared) {
    // A variable that is chosen by name need not be the largest.
    if (options.variable().isEmpty()) {
      options.limits().checkCells(declared.rows(), declared.columns());
      gridCheck.accept(declared.rows(), declared.columns());
    }
    if (declared.exact()) {
      options.limits().checkUnpacked(unpacked + declared.bytes());
    }
  }
}

package io.echocast.io;

import io.echocast.grid.InputException;
import io.echocast.grid.LimitException;
import io.echocast.io.format.DeclaredSize;
import io.echocast.io.format.FileSignature;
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
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.io.input.BoundedInputStream;

/** Opens gzip, bzip2, zip and tar, in any nesting, under one request's limits. */
final class Unpacker {
  private static final int DEEPEST = 4;
  private static final int BUFFER = 1 << 13;

  /** A dry national mosaic packs to almost nothing, so files up to this size have no ratio. */
  private static final long ANY_RATIO = 128L << 20;

  /** A file's header is looked at once this much is unpacked. */
  private static final long HEADER = 16L << 20;

  /** What desktops add to an archive. */
  private static final Pattern CLUTTER =
      Pattern.compile(
          "(?is)(.*[/\\\\])?(__MACOSX[/\\\\].*|\\._[^/\\\\]*|\\.DS_Store|Thumbs\\.db|desktop\\.ini)");

  /** What tools and people put beside data, if its content is no format that is read. */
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
   * Hands on the plain files in the sources, in their order, each before the next source is
   * unpacked. A plain source stands for itself.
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
        new ReadContext(source, options, warnings).guarded(() -> open(source, depth));
    if (inner.equals(List.of(source))) {
      plain.accept(source);
    } else {
      inner.forEach(file -> unpack(file, depth + 1, plain));
    }
  }

  private List<SourceFile> open(SourceFile source, int depth) throws IOException {
    FileSignature signature = FileSignature.of(source.path());
    List<SourceFile> files =
        switch (signature) {
          case GZIP, BZIP2, TAR -> depth < DEEPEST ? stream(source, signature) : tooDeep();
          case ZIP -> depth < DEEPEST ? zip(source) : tooDeep();
          default -> List.of(source);
        };
    if (files.isEmpty()) {
      throw new InputException("The archive is empty of data files. Check what was packed.");
    }
    return files;
  }

  private static List<SourceFile> tooDeep() {
    throw new LimitException(
        "It is packed past the limit of " + DEEPEST + " layers. Unpack it first.");
  }

  private List<SourceFile> stream(SourceFile source, FileSignature signature) throws IOException {
    if (signature == FileSignature.GZIP) {
      options.limits().checkUnpacked(unpacked + gzipSize(source.path()));
    }
    try (BoundedInputStream packed = BoundedInputStream.builder().setPath(source.path()).get();
        InputStream in = new BufferedInputStream(decompress(packed, signature), 2 * BUFFER)) {
      if (peek(in) != FileSignature.TAR) {
        String name = source.name().replaceFirst("(?i)\\.(gz|bz2)$", "");
        return List.of(save(name, in, packed::getCount));
      }
      List<SourceFile> files = new ArrayList<>();
      TarArchiveInputStream tar = new TarArchiveInputStream(in, "UTF-8");
      for (TarArchiveEntry entry; (entry = tar.getNextEntry()) != null; ) {
        options.limits().checkEntries(++entries);
        options.limits().checkUnpacked(unpacked + entry.getRealSize());
        if (entry.isFile() && !entry.isSymbolicLink() && !entry.isLink()) {
          long start = packed.getCount();
          admit(save(entry.getName(), tar, () -> packed.getCount() - start), files);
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

  private static InputStream decompress(InputStream packed, FileSignature signature)
      throws IOException {
    return switch (signature) {
      case GZIP -> new GZIPInputStream(packed, BUFFER);
      case BZIP2 -> new BZip2CompressorInputStream(new BufferedInputStream(packed, BUFFER), true);
      default -> packed;
    };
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
          admit(file, files);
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

  private void admit(SourceFile file, List<SourceFile> files) throws IOException {
    if (CLUTTER.matcher(file.name()).matches()) {
      return;
    }
    FileSignature signature = FileSignature.of(file.path());
    if (SIDECAR.matcher(file.name()).matches()
        && (signature == FileSignature.UNKNOWN || signature == FileSignature.EMPTY)) {
      warnings.accept("Files in the archive that are not data, such as notes, are ignored.");
    } else {
      files.add(file);
    }
  }

  private SourceFile save(String name, InputStream content, LongSupplier packed)
      throws IOException {
    InputStream in = new BufferedInputStream(content, 2 * BUFFER);
    boolean known = peek(in) != FileSignature.UNKNOWN;
    Path file = scratch.create();
    DeclaredSize[] declared = {null};
    scratch.fill(
        file,
        in,
        size -> {
          options.limits().checkUnpacked(unpacked + size);
          if (size > HEADER && declared[0] == null) {
            declared[0] = checked(Formats.declaredSize(file));
          }
          if (size > ANY_RATIO) {
            checkLarge(size, packed.getAsLong(), known, declared[0].size());
          }
        });
    unpacked += Files.size(file);
    return new SourceFile(name, file);
  }

  private DeclaredSize checked(DeclaredSize declared) {
    // A variable that is chosen by name need not be the largest.
    if (options.variable().isEmpty()) {
      options.limits().checkCells(declared.rows(), declared.columns());
      gridCheck.accept(declared.rows(), declared.columns());
    }
    options.limits().checkUnpacked(unpacked + declared.size());
    return declared;
  }

  private void checkLarge(long size, long packed, boolean known, long declared) {
    if (declared > 0) {
      // Many dry frames or levels in one file pack to any ratio, so the header is the bound.
      if (size > declared + HEADER) {
        throw new LimitException(
            "It unpacks past the limit of 128 MB, and past the size in its header. Check what was packed.");
      }
    } else if (size / options.limits().compressionRatio() > packed) {
      throw options.limits().pastCompressionRatio();
    } else if (!known) {
      throw new LimitException(
          "It unpacks past the limit of 128 MB for content in no known format. Check what was packed.");
    }
  }

  private static FileSignature peek(InputStream in) throws IOException {
    in.mark(FileSignature.HEAD);
    FileSignature signature = FileSignature.of(in.readNBytes(FileSignature.HEAD));
    in.reset();
    return signature;
  }
}

package io.echocast.io;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.tukaani.xz.XZInputStream;

/** The kinds of compressed file and archive that are unpacked. */
enum Compression {
  GZIP,
  BZIP2,
  XZ,
  ZIP,
  TAR,
  NONE;

  /** For messages. */
  static final String NAMES = "gzip, bzip2, xz, zip or tar";

  private static final int BUFFER = 1 << 13;

  /** Enough for the 64 MB dictionary of xz -9. A header may ask for gigabytes. */
  private static final int XZ_MEMORY_KB = 66 << 10;

  /** The kind of a file that starts with {@code head}. */
  static Compression of(String head) {
    if (head.startsWith("\u001f\u008b")) {
      return GZIP;
    } else if (head.startsWith("ustar", 257)) {
      return TAR;
    } else if (head.startsWith("BZh")) {
      return BZIP2;
    } else if (head.startsWith("\u00fd7zXZ\0")) {
      return XZ;
    }
    return head.startsWith("PK\3\4") || head.startsWith("PK\5\6") ? ZIP : NONE;
  }

  /** The decompressed content of a stream. An archive's stream is returned as it is. */
  InputStream decompress(InputStream packed) throws IOException {
    return switch (this) {
      case GZIP -> new GZIPInputStream(packed, BUFFER);
      case BZIP2 -> new BZip2CompressorInputStream(new BufferedInputStream(packed, BUFFER), true);
      case XZ -> new XZInputStream(new BufferedInputStream(packed, BUFFER), XZ_MEMORY_KB);
      case ZIP, TAR, NONE -> packed;
    };
  }
}

package io.echocast.io.format;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** What a file is, by its first bytes. */
public enum FileSignature {
  EMPTY,
  GZIP,
  BZIP2,
  ZIP,
  TAR,
  CLASSIC_NETCDF,
  HDF5,
  GRIB,
  TIFF,
  MOC,
  SWAN,
  JSON,
  UNKNOWN;

  /** The bytes that {@link #of(byte[])} looks at. */
  public static final int HEAD = 4096 + 8;

  private static final String HDF = "\u0089HDF\r\n\u001a\n";
  private static final Pattern JSON_START =
      Pattern.compile("[\\x00\\s\\xEF\\xBB\\xBF\\xFE\\xFF]*[{\\[][\\x00\\s]*[\"'{}\\[\\]\\w/-]");

  /** A GRIB message may follow the heading of a WMO bulletin. */
  private static final Pattern GRIB_START = Pattern.compile("(?s).{0,200}?GRIB...[\\x01\\x02]");

  /** A file's first bytes, little-endian. */
  public static ByteBuffer head(Path file, int length) throws IOException {
    try (DataInputStream in = new DataInputStream(Files.newInputStream(file))) {
      byte[] bytes = new byte[length];
      in.readFully(bytes);
      return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
  }

  public static FileSignature of(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return of(in.readNBytes(HEAD));
    }
  }

  public static FileSignature of(byte[] bytes) {
    String head = new String(bytes, StandardCharsets.ISO_8859_1);
    if (head.isEmpty()) {
      return EMPTY;
    } else if (head.startsWith("\u001f\u008b")) {
      return GZIP;
    } else if (head.startsWith("ustar", 257)) {
      return TAR;
    } else if (head.startsWith("BZh")) {
      return BZIP2;
    } else if (head.startsWith("PK\3\4") || head.startsWith("PK\5\6")) {
      return ZIP;
    } else if (head.startsWith("CDF\1") || head.startsWith("CDF\2") || head.startsWith("CDF\5")) {
      return CLASSIC_NETCDF;
    } else if (head.startsWith("II*\0")
        || head.startsWith("MM\0*")
        || head.startsWith("II+\0")
        || head.startsWith("MM\0+")) {
      return TIFF;
    } else if (head.startsWith("MOC")) {
      return MOC;
    }
    for (int userBlock : new int[] {0, 512, 1024, 2048, 4096}) {
      if (head.startsWith(HDF, userBlock)) {
        return HDF5;
      }
    }
    if (GRIB_START.matcher(head).lookingAt()) {
      return GRIB;
    } else if (JSON_START.matcher(head).lookingAt()) {
      return JSON;
    }
    return head.length() >= 58 && head.substring(50, 58).contains("SWAN") ? SWAN : UNKNOWN;
  }
}

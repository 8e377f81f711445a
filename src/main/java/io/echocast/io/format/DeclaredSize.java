package io.echocast.io.format;

/**
 * What the start of a file says of its size, so that a compressed file can be refused before it is
 * fully unpacked. A number is 0 if it is not known.
 *
 * @param bytes the most bytes that the file can have, as far as can be told from its start
 * @param rows the rows of its largest field
 * @param columns the columns of that field
 * @param exact whether a header fixes the size. If not, {@code bytes} may grow as more of the file
 *     is seen, and the limit on the compression ratio still applies
 */
public record DeclaredSize(long bytes, long rows, long columns, boolean exact) {
  public static final DeclaredSize UNKNOWN = soFar(0, 0, 0);

  public static DeclaredSize exactly(long bytes, long rows, long columns) {
    return new DeclaredSize(bytes, rows, columns, bytes > 0);
  }

  public static DeclaredSize soFar(long bytes, long rows, long columns) {
    return new DeclaredSize(bytes, rows, columns, false);
  }
}

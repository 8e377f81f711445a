package io.echocast.io.format;

/**
 * What a file's header says of its size, so that a file past a limit can be refused before it is
 * fully unpacked. A number is 0 if the header does not give it.
 *
 * @param bytes the most bytes that the whole file can have
 * @param rows the rows of its largest field
 * @param columns the columns of that field
 */
public record DeclaredSize(long bytes, long rows, long columns) {
  public static final DeclaredSize UNKNOWN = new DeclaredSize(0, 0, 0);
}

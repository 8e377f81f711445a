package io.echocast.io.format;

/**
 * What the start of a file says of the whole, so that one past a limit need not be unpacked to its
 * end. Each number is 0 if it says nothing of that.
 *
 * @param size the bytes
 * @param rows those of its largest field
 */
public record DeclaredSize(long size, long rows, long columns) {
  public static final DeclaredSize NOTHING = new DeclaredSize(0, 0, 0);
}

package io.echocast.io.format;

import java.io.IOException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One file format: how to recognise it, and its readers. A reader class offers its format as a
 * constant, and {@code io.Formats} lists those constants.
 *
 * @param name what messages call it
 * @param signature tests a file's first bytes, as {@link FileHead#text} gives them
 * @param radar null if the format holds no radar data
 * @param nwp null if it holds no weather model fields
 * @param size reads what the header says of the file's size. It is called while a compressed file
 *     is still being unpacked, so the rest of the file may be missing
 */
public record InputFormat(
    String name,
    Predicate<String> signature,
    @Nullable Reader<RadarContent> radar,
    @Nullable Reader<NwpFile> nwp,
    Reader<DeclaredSize> size) {

  /** Reads a file's header. Values are decoded later, through a {@link Raster}. */
  public interface Reader<T> {
    T read(ReadContext context) throws IOException;
  }
}

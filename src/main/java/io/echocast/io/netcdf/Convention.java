package io.echocast.io.netcdf;

import io.echocast.io.format.NwpFile;
import io.echocast.io.format.RadarContent;
import io.echocast.io.format.ReadContext;
import java.io.IOException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A way of laying out data inside a NetCDF or HDF5 file, such as CF or ODIM. A reader class offers
 * its convention as a constant, and {@code io.Formats} lists those constants.
 *
 * @param name what messages call it
 * @param matches tells whether a file follows it
 * @param radar null if it holds no radar data
 * @param nwp null if it holds no weather model fields
 */
public record Convention(
    String name,
    Predicate<FileStructure> matches,
    @Nullable Reader<RadarContent> radar,
    @Nullable Reader<NwpFile> nwp) {

  /** The Climate and Forecast conventions. It matches any file, so it is listed last. */
  public static final Convention CF =
      new Convention("CF", structure -> true, CfRadarReader::read, CfNwpReader::read);

  /** Interprets the structure of a file that is open. */
  public interface Reader<T> {
    T read(FileStructure structure, ReadContext context) throws IOException;
  }
}

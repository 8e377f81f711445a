package io.echocast.io;

import io.echocast.grid.InputException;
import java.io.IOException;

/** Hands a plain file to the reader for its content. */
final class Formats {
  private interface ContainerReader<T> {
    T read(Container container) throws IOException;
  }

  private Formats() {}

  static RadarFile radar(Reading reading, Signature signature) throws IOException {
    return switch (signature) {
      case CLASSIC_NETCDF, HDF5 -> open(reading, signature, c -> radar(c, reading));
      case GRIB -> new Grib(reading).radar();
      case TIFF -> GeoTiff.read(reading);
      case MOC -> Moc.read(reading);
      case SWAN -> Swan.read(reading);
      default ->
          throw unread(
              signature, "CF NetCDF, ODIM or KNMI HDF5, GRIB2, GeoTIFF, MOC, SWAN or JSON");
    };
  }

  private static RadarFile radar(Container container, Reading reading) throws IOException {
    if (Wrf.holds(container) && reading.options().variable().isEmpty()) {
      throw new InputException("It is WRF output. Send it in a part named 'nwp'.");
    }
    if (Odim.holds(container)) {
      return Odim.read(container, reading);
    }
    return Knmi.holds(container) ? Knmi.read(container, reading) : CfRadar.read(container, reading);
  }

  static NwpFile nwp(Reading reading, Signature signature) throws IOException {
    return switch (signature) {
      case CLASSIC_NETCDF, HDF5 ->
          open(
              reading,
              signature,
              c -> Wrf.holds(c) ? Wrf.read(c, reading) : CfNwp.read(c, reading));
      case GRIB -> new Grib(reading).nwp();
      default -> throw unread(signature, "CF NetCDF, WRF output, GRIB2 or JSON for NWP fields");
    };
  }

  private static <T> T open(Reading reading, Signature signature, ContainerReader<T> reader)
      throws IOException {
    if (signature == Signature.CLASSIC_NETCDF) {
      return reader.read(ClassicNetcdf.read(reading.path()));
    }
    try (Hdf5 file = new Hdf5(reading.path())) {
      return reader.read(file.container());
    }
  }

  private static InputException unread(Signature signature, String formats) {
    return new InputException(
        signature == Signature.EMPTY
            ? "The file is empty. Fetch or write it again."
            : "Its format is not one that is read; a failed download often leaves a web page. Send "
                + formats
                + ", plain or in gzip, bzip2, zip or tar.");
  }
}

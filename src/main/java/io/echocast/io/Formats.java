package io.echocast.io;

import io.echocast.grid.InputException;
import io.echocast.io.china.MocReader;
import io.echocast.io.china.SwanReader;
import io.echocast.io.format.DeclaredSize;
import io.echocast.io.format.FileSignature;
import io.echocast.io.format.NwpFile;
import io.echocast.io.format.RadarFile;
import io.echocast.io.format.ReadContext;
import io.echocast.io.grib.GribReader;
import io.echocast.io.knmi.KnmiReader;
import io.echocast.io.netcdf.CfNwpReader;
import io.echocast.io.netcdf.CfRadarReader;
import io.echocast.io.netcdf.ClassicNetcdf;
import io.echocast.io.netcdf.FileStructure;
import io.echocast.io.netcdf.Hdf5File;
import io.echocast.io.netcdf.WrfReader;
import io.echocast.io.odim.OdimReader;
import io.echocast.io.tiff.GeoTiffReader;
import java.io.IOException;
import java.nio.file.Path;

/** Hands a plain file to the reader for its content. */
final class Formats {
  private interface ContainerReader<T> {
    T read(FileStructure structure) throws IOException;
  }

  private Formats() {}

  static RadarFile radar(ReadContext context, FileSignature signature) throws IOException {
    return switch (signature) {
      case CLASSIC_NETCDF, HDF5 -> open(context, signature, c -> radar(c, context));
      case GRIB -> new GribReader(context).radar();
      case TIFF -> GeoTiffReader.read(context);
      case MOC -> MocReader.read(context);
      case SWAN -> SwanReader.read(context);
      default ->
          throw unread(
              signature, "CF NetCDF, ODIM or KNMI HDF5, GRIB2, GeoTIFF, MOC, SWAN or JSON");
    };
  }

  private static RadarFile radar(FileStructure structure, ReadContext context) throws IOException {
    if (WrfReader.holds(structure) && context.options().variable().isEmpty()) {
      throw new InputException("It is WRF output. Send it in a part named 'nwp'.");
    }
    if (OdimReader.holds(structure)) {
      return OdimReader.read(structure, context);
    }
    return KnmiReader.holds(structure)
        ? KnmiReader.read(structure, context)
        : CfRadarReader.read(structure, context);
  }

  static NwpFile nwp(ReadContext context, FileSignature signature) throws IOException {
    return switch (signature) {
      case CLASSIC_NETCDF, HDF5 ->
          open(
              context,
              signature,
              c -> WrfReader.holds(c) ? WrfReader.read(c, context) : CfNwpReader.read(c, context));
      case GRIB -> new GribReader(context).nwp();
      default -> throw unread(signature, "CF NetCDF, WRF output, GRIB2 or JSON for NWP fields");
    };
  }

  private static <T> T open(ReadContext context, FileSignature signature, ContainerReader<T> reader)
      throws IOException {
    if (signature == FileSignature.CLASSIC_NETCDF) {
      return reader.read(ClassicNetcdf.read(context.path()));
    }
    try (Hdf5File file = new Hdf5File(context.path())) {
      return reader.read(file.structure());
    }
  }

  private static InputException unread(FileSignature signature, String formats) {
    return new InputException(
        signature == FileSignature.EMPTY
            ? "The file is empty. Fetch or write it again."
            : "Its format is not one that is read; a failed download often leaves a web page. Send "
                + formats
                + ", plain or in gzip, bzip2, zip or tar.");
  }

  /** What the start of a file says of its size. */
  static DeclaredSize declaredSize(Path path) {
    try {
      return switch (FileSignature.of(path)) {
        case CLASSIC_NETCDF -> ClassicNetcdf.declared(path);
        case HDF5 -> new DeclaredSize(Hdf5File.declaredSize(path), 0, 0);
        case MOC -> MocReader.declared(path);
        case SWAN -> SwanReader.declared(path);
        default -> DeclaredSize.NOTHING;
      };
    } catch (IOException | RuntimeException unreadable) {
      return DeclaredSize.NOTHING;
    }
  }
}

package io.echocast.io;

import io.echocast.grid.InputException;
import io.echocast.io.basedata.CinradReader;
import io.echocast.io.basedata.CinradStandardReader;
import io.echocast.io.basedata.NexradReader;
import io.echocast.io.china.MocReader;
import io.echocast.io.china.SwanReader;
import io.echocast.io.format.FileHead;
import io.echocast.io.format.InputFormat;
import io.echocast.io.format.NwpFile;
import io.echocast.io.format.RadarContent;
import io.echocast.io.format.ReadContext;
import io.echocast.io.grib.GribReader;
import io.echocast.io.json.JsonBodyReader;
import io.echocast.io.knmi.KnmiReader;
import io.echocast.io.netcdf.CfRadialReader;
import io.echocast.io.netcdf.Convention;
import io.echocast.io.netcdf.NetcdfFormat;
import io.echocast.io.netcdf.WrfReader;
import io.echocast.io.odim.OdimReader;
import io.echocast.io.odim.OdimVolumeReader;
import io.echocast.io.radolan.RadolanReader;
import io.echocast.io.tiff.GeoTiffReader;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The list of input formats, and the choice among them by a file's content. */
final class Formats {
  /** A file is in the first format, and then the first convention, that matches it. */
  private static final List<InputFormat> ALL =
      List.of(
          NetcdfFormat.withConventions(
              WrfReader.CONVENTION,
              OdimVolumeReader.CONVENTION,
              OdimReader.CONVENTION,
              CfRadialReader.CONVENTION,
              KnmiReader.CONVENTION,
              Convention.CF),
          GeoTiffReader.FORMAT,
          MocReader.FORMAT,
          RadolanReader.FORMAT,
          NexradReader.FORMAT,
          CinradStandardReader.FORMAT,
          GribReader.FORMAT,
          JsonBodyReader.FORMAT,
          SwanReader.FORMAT,
          CinradReader.FORMAT);

  private Formats() {}

  /** The format of a file that starts with {@code head}. */
  static Optional<InputFormat> find(String head) {
    return ALL.stream().filter(format -> format.signature().test(head)).findFirst();
  }

  static RadarContent readRadar(ReadContext context) throws IOException {
    return read(context, InputFormat::radar, "");
  }

  static NwpFile readNwp(ReadContext context) throws IOException {
    return read(context, InputFormat::nwp, " for NWP fields");
  }

  private static <T> T read(
      ReadContext context,
      Function<InputFormat, InputFormat.@Nullable Reader<T>> readerOf,
      String purpose)
      throws IOException {
    String head = FileHead.text(context.path());
    if (head.isEmpty()) {
      throw new InputException("The file is empty. Fetch or write it again.");
    }
    Optional<InputFormat.Reader<T>> reader = find(head).map(readerOf);
    if (reader.isPresent()) {
      return reader.get().read(context);
    }
    Optional<String> known = UnreadFormats.refusal(head);
    if (known.isPresent()) {
      throw new InputException(known.get());
    }
    List<String> names =
        ALL.stream()
            .filter(format -> readerOf.apply(format) != null)
            .map(InputFormat::name)
            .toList();
    String cause =
        find(head)
            .map(
                format ->
                    "The "
                        + format.name()
                        + " format holds only radar, which goes in a part named 'radar'.")
            .orElse(
                "Its format is not one that is read; a failed download often leaves a web page.");
    throw new InputException(
        "%s Send one of %s%s, plain or in %s."
            .formatted(cause, String.join(", ", names), purpose, Compression.NAMES));
  }
}

package io.echocast.io.netcdf;

import io.echocast.io.format.DeclaredSize;
import io.echocast.io.format.FileHead;
import io.echocast.io.format.InputFormat;
import io.echocast.io.format.ReadContext;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Opens a classic NetCDF, NetCDF-4 or HDF5 file, and hands it to the convention that it follows.
 */
public final class NetcdfFormat {
  private NetcdfFormat() {}

  /** The format that reads each file by the first of these conventions that matches. */
  public static InputFormat withConventions(Convention... conventions) {
    List<Convention> all = List.of(conventions);
    return new InputFormat(
        "NetCDF or HDF5 (" + ReadContext.list(all.stream().map(Convention::name).toList()) + ")",
        head -> ClassicNetcdf.matches(head) || Hdf5File.matches(head),
        context -> open(context, firstMatch(all, Convention::radar)),
        context -> open(context, firstMatch(all, Convention::nwp)),
        context ->
            isClassic(context)
                ? ClassicNetcdf.declaredSize(context.path())
                : DeclaredSize.exactly(Hdf5File.declaredSize(context.path()), 0, 0));
  }

  private static <T> Convention.Reader<T> firstMatch(
      List<Convention> conventions, Function<Convention, Convention.@Nullable Reader<T>> readerOf) {
    return (structure, context) ->
        conventions.stream()
            .filter(convention -> convention.matches().test(structure))
            .flatMap(convention -> Stream.ofNullable(readerOf.apply(convention)))
            .findFirst()
            .orElseThrow()
            .read(structure, context);
  }

  private static <T> T open(ReadContext context, Convention.Reader<T> reader) throws IOException {
    if (isClassic(context)) {
      return reader.read(ClassicNetcdf.read(context.path()), context);
    }
    try (Hdf5File file = new Hdf5File(context.path())) {
      return reader.read(file.structure(), context);
    }
  }

  private static boolean isClassic(ReadContext context) throws IOException {
    return ClassicNetcdf.matches(FileHead.text(context.path()));
  }
}

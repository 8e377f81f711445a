package io.echocast.io;

import java.io.IOException;
import java.nio.file.Path;

/**
 * What the start of a file says of the whole, so that one past a limit need not be unpacked to its
 * end. Each number is 0 if it says nothing of that.
 *
 * @param size the bytes
 * @param rows those of its largest field
 */
record Declared(long size, long rows, long columns) {
  static final Declared NOTHING = new Declared(0, 0, 0);

  static Declared by(Path path) {
    try {
      return switch (Signature.of(path)) {
        case CLASSIC_NETCDF -> ClassicNetcdf.declared(path);
        case HDF5 -> new Declared(Hdf5.declaredSize(path), 0, 0);
        case MOC -> Moc.declared(path);
        case SWAN -> Swan.declared(path);
        default -> NOTHING;
      };
    } catch (IOException | RuntimeException unreadable) {
      return NOTHING;
    }
  }
}

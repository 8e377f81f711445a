package io.echocast.io.grib;

import io.echocast.io.format.ReadLimits;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import ucar.nc2.grib.grib2.Grib2JpegDecoder;

/** GRIB2's JPEG 2000 packing (template 5.40), by NetCDF-Java. It cannot be decoded in part. */
final class GribJpegPacking {
  /** The markers that start a code stream: SOC, then SIZ. */
  private static final int START = 0xff4fff51;

  private GribJpegPacking() {}

  static GribValues.ValueStream decode(byte[] data, int points) throws IOException {
    // The decoder allocates whatever sizes the stream declares, so they are checked first.
    ByteBuffer size = ByteBuffer.wrap(data);
    long columns = size.getInt(8);
    long rows = size.getInt(12);
    if (size.getInt(0) != START
        || columns < 1
        || columns * rows != points
        || size.getLong(16) != 0
        || size.getLong(32) != 0
        || size.getShort(40) != 1
        || size.getInt(24) < columns
        || size.getInt(28) < rows) {
      throw new IOException("The JPEG 2000 image does not match the grid");
    }
    ReadLimits.checkHeap(points * 12.0, "Its JPEG 2000 image");
    // The decoder stops after a given number of bits per pixel, so give it more than the stream
    // has.
    Grib2JpegDecoder decoder = new Grib2JpegDecoder((int) (1 + 8L * data.length / points), false);
    decoder.decode(data);
    int[] samples = decoder.getGdata();
    if (decoder.getExitCode() != 0 || samples == null || samples.length != points) {
      throw new IOException("The JPEG 2000 image cannot be decoded");
    }
    IntBuffer rest = IntBuffer.wrap(samples);
    return (into, count) -> {
      for (int i = 0; i < count; i++) {
        into[i] = rest.get();
      }
    };
  }
}

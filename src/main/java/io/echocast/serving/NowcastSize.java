package io.echocast.serving;

import io.echocast.forecast.Ensemble;
import io.echocast.forecast.Nowcast;
import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import io.echocast.grid.Grid;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** The heap that a finished nowcast takes, in bytes. */
public final class NowcastSize {
  /** A lead's value, and at most a byte for its inflow and its coarse chances. */
  private static final int LEAD_BYTES = Float.BYTES + 1;

  private NowcastSize() {}

  /** Its leads and observed frames, and any frames of its input that are not among those. */
  public static long of(Nowcast nowcast, List<Frame> input) {
    Set<Field> frames = Collections.newSetFromMap(new IdentityHashMap<>());
    Stream.concat(nowcast.observed().stream(), input.stream())
        .forEach(frame -> frames.add(frame.dbz()));
    return ofLeads(nowcast) + (long) Float.BYTES * frames.size() * nowcast.grid().cells();
  }

  public static long ofLeads(Nowcast nowcast) {
    return (long) LEAD_BYTES * nowcast.leads().size() * nowcast.grid().cells();
  }

  /** An ensemble that draws its members with a model. */
  public static long ofEnsemble(Grid grid) {
    return (long) Ensemble.BYTES_PER_CELL * grid.cells();
  }

  /**
   * The heap for reading a {@link NowcastFile}, from the shapes with which its fields begin. It is
   * 0 for a file that cannot be opened, whose reader will say why.
   */
  public static long toRead(Path file) {
    long sum = 0;
    long largest = 0;
    try (ZipFile zip = new ZipFile(file.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (entry.getName().endsWith(".field")) {
          try (DataInputStream in = new DataInputStream(zip.getInputStream(entry))) {
            sum += Float.BYTES * Integer.toUnsignedLong(in.readInt() * in.readInt());
          }
          largest = Math.max(largest, entry.getSize());
        } else if (entry.getName().endsWith(".mask")) {
          sum += entry.getSize();
        }
      }
    } catch (IOException e) {
      return 0;
    }
    // An entry is held twice while it is read.
    return sum + 2 * largest;
  }
}

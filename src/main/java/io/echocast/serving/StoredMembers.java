package io.echocast.serving;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.RemovalCause;
import com.github.benmanes.caffeine.cache.Scheduler;
import io.echocast.forecast.Ensemble;
import io.echocast.forecast.Members;
import io.echocast.forecast.Nowcast;
import io.echocast.forecast.RequestClock;
import io.echocast.grid.Field;
import io.echocast.grid.GridWindow;
import io.echocast.grid.InputException;
import io.echocast.storage.StorageException;
import io.echocast.storage.UnavailableException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ShortBuffer;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * The members in a {@link NowcastFile}. They stay on disk, and a draw reads only the blocks that it
 * needs.
 *
 * <p>Each zip entry holds one block of cells at one lead, member after member and row by row, as
 * big-endian 16-bit numbers. A positive number is a cell's reflectivity in hundredths of a dBZ. A
 * negative one stands for that many cells without echo. No data is where the latest frame has none.
 */
final class StoredMembers implements Ensemble {
  static final int FORMAT_VERSION = 1;

  private static final int BLOCK = Members.ALIGNMENT;
  private static final float PER_DBZ = 100;

  /**
   * A file stays open for a while after each use, so that a reply can be finished although the feed
   * has deleted the file for a newer run.
   */
  private static final Cache<Path, ZipFile> OPEN =
      Caffeine.newBuilder()
          .expireAfterAccess(Duration.ofMinutes(1))
          .scheduler(Scheduler.systemScheduler())
          .evictionListener(StoredMembers::close)
          .build();

  private final Path file;
  private final Members members;
  private final Field latest;

  StoredMembers(Path file, Members members, Nowcast nowcast) {
    this.file = file;
    this.members = members;
    this.latest = nowcast.latest().dbz();
  }

  /** Draws the members one window and one lead at a time, and appends them to a zip. */
  static void write(Nowcast nowcast, Members members, ZipOutputStream zip) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(members.count() * BLOCK * BLOCK * Short.BYTES);
    zip.setLevel(Deflater.NO_COMPRESSION);
    for (GridWindow window : members.windows(GridWindow.all(nowcast.grid()))) {
      for (int lead = 1; lead <= nowcast.leads().size(); lead++) {
        List<Field> drawn =
            members.draw(nowcast, nowcast.leads().get(lead - 1), window, RequestClock.unlimited());
        for (GridWindow block : window.split(BLOCK, BLOCK)) {
          bytes.clear();
          for (Field member : drawn) {
            Field part = Field.filled(block.rows(), block.columns(), 0);
            block.copy(window, member, part);
            pack(part.values(), bytes);
          }
          zip.putNextEntry(new ZipEntry(name(lead, block)));
          zip.write(bytes.array(), bytes.arrayOffset(), bytes.position());
          zip.closeEntry();
        }
      }
    }
  }

  @Override
  public List<Field> draw(long seed, int firstMember, int count, int lead, GridWindow cells) {
    if (!new Members(firstMember + count, seed).areAmong(members)) {
      throw new InputException(
          "This nowcast has only %d members, of seed %d."
              .formatted(members.count(), members.seed()));
    }
    List<Field> fields = Stream.generate(() -> cells.cut(latest)).limit(count).toList();
    int top = cells.row() / BLOCK * BLOCK;
    int left = cells.column() / BLOCK * BLOCK;
    for (int row = top; row < cells.row() + cells.rows(); row += BLOCK) {
      for (int column = left; column < cells.column() + cells.columns(); column += BLOCK) {
        GridWindow block =
            new GridWindow(
                row,
                column,
                Math.min(BLOCK, latest.rows() - row),
                Math.min(BLOCK, latest.columns() - column));
        ShortBuffer packed = read(name(lead, block));
        for (int k = 0; k < firstMember + count; k++) {
          Field part = unpack(packed, block.cut(latest));
          if (k >= firstMember) {
            cells.copy(block, part, fields.get(k - firstMember));
          }
        }
      }
    }
    return fields;
  }

  private static String name(int lead, GridWindow block) {
    return "members/" + lead + "/" + block.row() + "-" + block.column();
  }

  private static void pack(float[] dbz, ByteBuffer out) {
    int dry = 0;
    for (float value : dbz) {
      // No data rounds to 0 as well.
      int code = Math.round(value * PER_DBZ);
      if (code <= 0) {
        dry++;
      } else {
        if (dry > 0) {
          out.putShort((short) -dry);
        }
        dry = 0;
        out.putShort((short) Math.min(code, Short.MAX_VALUE));
      }
    }
    if (dry > 0) {
      out.putShort((short) -dry);
    }
  }

  /** Overwrites the covered cells of a copy of the latest frame with the next member. */
  private static Field unpack(ShortBuffer packed, Field coverage) {
    float[] values = coverage.values();
    for (int i = 0; i < values.length; ) {
      short code = packed.get();
      float dbz = Math.max(code, 0) / PER_DBZ;
      for (int end = i + Math.max(1, -code); i < end; i++) {
        values[i] = Float.isNaN(values[i]) ? Float.NaN : dbz;
      }
    }
    return coverage;
  }

  private ShortBuffer read(String name) {
    ZipFile zip = OPEN.get(file, StoredMembers::open);
    try (InputStream in = zip.getInputStream(zip.getEntry(name))) {
      return ByteBuffer.wrap(in.readAllBytes()).asShortBuffer();
    } catch (IOException e) {
      throw new StorageException("Cannot read " + file, e);
    }
  }

  private static ZipFile open(Path file) {
    try {
      return new ZipFile(file.toFile());
    } catch (NoSuchFileException e) {
      throw new UnavailableException(
          "A newer run has replaced this one and its members. Ask again.");
    } catch (IOException e) {
      throw new StorageException("Cannot read " + file, e);
    }
  }

  private static void close(@Nullable Path file, @Nullable ZipFile zip, RemovalCause cause) {
    try {
      Objects.requireNonNull(zip).close();
    } catch (IOException e) {
      throw new StorageException("Cannot close " + file, e);
    }
  }
}

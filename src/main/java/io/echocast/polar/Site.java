package io.echocast.polar;

import io.echocast.grid.InputException;
import io.echocast.grid.Projection;
import io.echocast.grid.Projection.LonLat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where a radar stands.
 *
 * @param id its identifier, such as KLIX, Z9577 or behel
 * @param height the antenna's, in metres above the sea
 */
public record Site(String id, double lat, double lon, double height) {
  private static final Pattern ENTRY = Pattern.compile("([^:,;]{1,40}):([^:,]+),([^:,]+),([^:,]+)");

  /** A repeated parameter is joined by commas, so a comma before an identifier also separates. */
  private static final Pattern SEPARATOR = Pattern.compile(";|,(?=[^:,;]{1,40}:)");

  public Site {
    if (!(Math.abs(lat) <= 90 && Math.abs(lon) <= 360 && height >= -500 && height <= 9000)) {
      throw new InputException(
          "Radar %s cannot stand at latitude %s, longitude %s and a height of %s m. Give its place as sites=%1$s:lat,lon,height."
              .formatted(id, lat, lon, height));
    }
  }

  /** Parses the {@code sites} parameter: {@code ID:lat,lon,height}, joined by semicolons. */
  public static List<Site> parse(String sites) {
    return SEPARATOR.splitAsStream(sites).filter(s -> !s.isBlank()).map(Site::parseOne).toList();
  }

  private static Site parseOne(String entry) {
    String refusal =
        "sites '%s' is not valid. Give ID:lat,lon,height in degrees and metres, joined by semicolons, as in Z9577:27.9,120.74,730."
            .formatted(entry);
    Matcher match = ENTRY.matcher(entry.strip());
    if (!match.matches()) {
      throw new InputException(refusal);
    }
    try {
      return new Site(
          match.group(1).strip(),
          Double.parseDouble(match.group(2)),
          Double.parseDouble(match.group(3)),
          Double.parseDouble(match.group(4)));
    } catch (NumberFormatException e) {
      throw new InputException(refusal, e);
    }
  }

  public LonLat place() {
    return new LonLat(lon, lat);
  }

  /** Tells radars apart, also where files give several the same name. */
  public String key() {
    return String.format(Locale.ROOT, "%s@%.2f,%.2f", id, lat, lon);
  }

  /** The map on which x and y are metres east and north of the radar, along geodesics. */
  Projection localMap() {
    return mapAround(place());
  }

  /** The azimuthal equidistant projection around a place. */
  static Projection mapAround(LonLat centre) {
    return Projection.of(
        String.format(
            Locale.ROOT,
            "+proj=aeqd +lat_0=%.5f +lon_0=%.5f +datum=WGS84 +units=m",
            centre.lat(),
            Math.IEEEremainder(centre.lon(), 360)));
  }
}

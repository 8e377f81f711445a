package io.echocast.io.format;

import io.echocast.grid.InputException;
import io.echocast.polar.Site;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Finds where a file's radar stands: by the {@code sites} parameter, else by the file. */
public final class SiteLookup {
  private static final int LONGEST_ID = 40;

  private SiteLookup() {}

  /**
   * The site of a file's radar.
   *
   * @param names what the file calls the radar, the best first; blank ones are ignored
   * @param lat as the file has it; NaN if it has none, and likewise {@code lon} and {@code height}
   */
  public static Site find(
      ReadContext context, List<String> names, double lat, double lon, double height) {
    List<String> ids =
        names.stream()
            .map(name -> name.replaceAll("[\\p{Cc}:,;]", " ").strip())
            .filter(name -> !name.isEmpty())
            .map(name -> name.substring(0, Math.min(name.length(), LONGEST_ID)))
            .toList();
    List<Site> given = context.options().sites();
    for (Site site : given) {
      if (ids.isEmpty()
          ? isInName(site.id(), context)
          : ids.stream().anyMatch(site.id()::equalsIgnoreCase)) {
        return site;
      }
    }
    // Software that does not know the place writes zeros.
    if (Double.isNaN(lat + lon) || (lat == 0 && lon == 0)) {
      if (ids.isEmpty() && given.size() == 1) {
        context.warn(
            "The files do not name their radar, and are taken to be of " + given.get(0).id() + ".");
        return given.get(0);
      }
      throw new InputException(
          ids.isEmpty()
              ? "It does not say which radar made it, or where that stands. Put an identifier in the file's name, and give sites=ID:lat,lon,height, with the antenna's height in m above the sea."
              : "It does not say where radar %s stands. Give sites=%1$s:lat,lon,height, with the antenna's height in m above the sea."
                  .formatted(ids.get(0)));
    }
    String id = ids.isEmpty() ? String.format(Locale.ROOT, "%.2f %.2f", lat, lon) : ids.get(0);
    if (Double.isNaN(height)) {
      context.warn(
          "Radar %s has no height, and is taken to stand at sea level. Give it with sites."
              .formatted(id));
    }
    return new Site(id, lat, lon, Double.isNaN(height) ? 0 : height);
  }

  /** The last match of a pattern in the file's name, or "". */
  public static String inName(Pattern identifier, ReadContext context) {
    return identifier
        .matcher(context.source().name())
        .results()
        .map(MatchResult::group)
        .reduce("", (earlier, later) -> later);
  }

  private static boolean isInName(String id, ReadContext context) {
    Pattern word = Pattern.compile("(?i)(?<![a-z0-9])" + Pattern.quote(id) + "(?![a-z0-9])");
    return !inName(word, context).isEmpty();
  }
}

package io.echocast.basemap;

import com.fasterxml.jackson.annotation.JsonFormat;
import io.echocast.grid.BoundingBox;
import io.echocast.grid.Projection.LonLat;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The world's towns of about 1,000 people or more. They are read at first use. */
public final class Towns {
  private static final Pattern MARKS = Pattern.compile("[\\p{M}'’‘ʻ`.]");

  /** Letters that have no accent to drop, each followed by what people type for it. */
  private static final List<String> LETTERS =
      List.of("ßss", "øo", "łl", "đd", "ðd", "þth", "æae", "œoe", "ıi", "ħh", "- ");

  private static final List<Town> LARGEST_FIRST =
      Stream.of(BasemapArchive.read("towns", Row[].class))
          .map(row -> new Town(row.name, row.country.intern(), row.lon, row.lat, row.population))
          .sorted(Comparator.comparingInt(Town::population).reversed())
          .toList();

  @JsonFormat(shape = JsonFormat.Shape.ARRAY)
  record Row(String name, String country, double lon, double lat, int population) {}

  /** The names as they are searched, in the same order. A map without a search never makes them. */
  private static final class SearchNames {
    static final List<String> ALL = LARGEST_FIRST.stream().map(town -> plain(town.name())).toList();
  }

  private record Square(long column, long row) {}

  private Towns() {}

  /**
   * The towns to label in a box, largest first. Of those in each square of a fixed lattice, only
   * the largest is given.
   *
   * @param spacing the side of those squares, in degrees
   */
  public static List<Town> within(BoundingBox box, double spacing) {
    Set<Square> taken = new HashSet<>();
    List<Town> towns = new ArrayList<>();
    for (Town town : LARGEST_FIRST) {
      if (isIn(box, town)
          && taken.add(
              new Square(
                  (long) Math.floor(town.lon() / spacing),
                  (long) Math.floor(town.lat() / spacing)))) {
        towns.add(town);
      }
    }
    return towns;
  }

  /**
   * The towns with a word in their name that begins with some text, whatever its case and accents.
   * Those in the box come first, then those with exactly that name, then the largest.
   */
  public static List<Town> search(String text, BoundingBox preferred, int most) {
    String wanted = plain(text);
    String laterWord = " " + wanted;
    List<String> names = SearchNames.ALL;
    return IntStream.range(0, wanted.isEmpty() ? 0 : names.size())
        .filter(i -> names.get(i).startsWith(wanted) || names.get(i).contains(laterWord))
        .boxed()
        .sorted(
            Comparator.comparing((Integer i) -> !isIn(preferred, LARGEST_FIRST.get(i)))
                .thenComparing(i -> !names.get(i).equals(wanted)))
        .limit(most)
        .map(LARGEST_FIRST::get)
        .toList();
  }

  private static boolean isIn(BoundingBox box, Town town) {
    return box.contains(new LonLat(town.lon(), town.lat()));
  }

  private static String plain(String name) {
    String lower =
        Normalizer.normalize(name.strip().toLowerCase(Locale.ROOT), Normalizer.Form.NFKD);
    if (lower.chars().allMatch(letter -> letter == ' ' || (letter >= 'a' && letter <= 'z'))) {
      return lower;
    }
    String plain = MARKS.matcher(lower).replaceAll("");
    for (String pair : LETTERS) {
      plain = plain.replace(pair.substring(0, 1), pair.substring(1));
    }
    return plain;
  }
}

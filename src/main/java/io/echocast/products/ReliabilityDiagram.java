package io.echocast.products;

import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Plots an event's observed frequency against its forecast probability, in a panel for each method.
 */
public final class ReliabilityDiagram {
  private static final int SIDE = 220;
  private static final int PANEL = 290;
  private static final List<String> COLOURS = List.of("#0072b2", "#e69f00", "#8a0040");

  /** The frequency among fewer cells than this is noise, and is not drawn. */
  private static final int FEWEST_CELLS = 500;

  private final StringBuilder svg = new StringBuilder();

  private ReliabilityDiagram() {}

  public static String svg(Map<String, List<Reliability>> byMethod) {
    ReliabilityDiagram diagram = new ReliabilityDiagram();
    diagram.add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='300' font-family='sans-serif' font-size='12'>",
        PANEL * byMethod.size());
    diagram.add("<rect width='100%%' height='100%%' fill='#fff'/>");
    int left = 55;
    for (Map.Entry<String, List<Reliability>> method : byMethod.entrySet()) {
      diagram.add("<g transform='translate(%d 30)'>", left);
      diagram.axes(method.getKey());
      for (int k = 0; k < method.getValue().size(); k++) {
        diagram.curve(method.getValue().get(k), k);
      }
      diagram.add("</g>");
      left += PANEL;
    }
    diagram.add("</svg>");
    return diagram.svg.toString();
  }

  private void axes(String title) {
    add("<text y='-10' font-weight='bold'>%s</text>", title);
    for (int percent = 0; percent <= 100; percent += 20) {
      int at = SIDE * percent / 100;
      add("<path d='M%1$d 0v%2$dM0 %1$dh%2$d' stroke='#ddd'/>", at, SIDE);
      add("<text x='%d' y='%d' text-anchor='middle'>%d</text>", at, SIDE + 15, percent);
      add("<text x='-5' y='%d' text-anchor='end'>%d</text>", SIDE - at + 4, percent);
    }
    add("<path d='M0 %1$dL%1$d 0' stroke='#666' stroke-dasharray='4 3'/>", SIDE);
    add(
        "<text x='%d' y='%d' text-anchor='middle'>Forecast probability, %%</text>",
        SIDE / 2, SIDE + 34);
    add(
        "<text transform='translate(-34 %d) rotate(-90)' text-anchor='middle'>Observed frequency, %%</text>",
        SIDE / 2);
  }

  private void curve(Reliability score, int index) {
    String colour = COLOURS.get(index % COLOURS.size());
    StringBuilder points = new StringBuilder();
    for (Reliability.Bin bin : score.bins()) {
      if (bin.cells() >= FEWEST_CELLS) {
        long x = Math.round(SIDE * bin.forecast());
        long y = Math.round(SIDE * (1 - bin.observed()));
        points.append(x).append(',').append(y).append(' ');
        add(
            "<circle cx='%d' cy='%d' r='3' fill='%s'><title>%d cells</title></circle>",
            x, y, colour, bin.cells());
      }
    }
    add("<polyline points='%s' fill='none' stroke='%s' stroke-width='2'/>", points, colour);
    add(
        "<text x='8' y='%d' fill='%s' font-weight='bold'>%.0f dBZ</text>",
        17 + 16 * index, colour, score.threshold());
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}

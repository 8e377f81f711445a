package io.echocast.cli.loop;

import io.echocast.basemap.Basemap;
import io.echocast.grid.Provenance;
import io.echocast.io.write.GriddedProduct;
import io.echocast.io.write.Palette;
import io.echocast.io.write.Quantity;
import io.echocast.products.gridded.Product;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Lays out the pictures of a loop: the times above the map, and the legend below it. */
final class LoopPainter {
  private static final int MARGIN = 10;
  private static final int HEADER = 58;
  private static final int LEGEND = 62;
  private static final int WARNING_LINE = 15;
  private static final int MOST_WARNINGS = 3;
  private static final int SWATCH = 12;
  private static final Color QUIET = new Color(0x5b6470);
  private static final Color TRACK = new Color(0xd9dde2);
  private static final Color FORECAST = new Color(0xc2410c);
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm 'UTC'").withZone(ZoneOffset.UTC);

  private final GriddedProduct product;
  private final Quantity observed;
  private final List<String> warnings;
  private final List<Duration> times;
  private final Palette palette;
  private final EchoLayer map;

  /** {@code observed} is the quantity of the observed frames, which are no statistic of members. */
  LoopPainter(
      GriddedProduct product,
      Quantity observed,
      List<LoopFrame> frames,
      List<String> warnings,
      int size) {
    this.product = product;
    this.observed = observed;
    this.warnings = new ArrayList<>(warnings.subList(0, Math.min(MOST_WARNINGS, warnings.size())));
    if (warnings.size() > MOST_WARNINGS) {
      this.warnings.add((warnings.size() - MOST_WARNINGS) + " more were printed.");
    }
    times = frames.stream().map(frame -> frame.lead().ahead()).distinct().toList();
    palette = product.quantity().scale().palette(product.colours());
    map = new EchoLayer(product.grid(), palette, size);
  }

  int width() {
    return map.width();
  }

  int height() {
    return HEADER + map.height() + LEGEND + WARNING_LINE * warnings.size();
  }

  BufferedImage paint(LoopFrame frame) {
    BufferedImage picture = new BufferedImage(width(), height(), BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = Labels.smooth(picture);
    graphics.setColor(Color.WHITE);
    graphics.fillRect(0, 0, width(), height());
    graphics.drawImage(map.draw(frame.lead()), 0, HEADER, null);
    header(graphics, frame);
    int top = HEADER + map.height() + MARGIN;
    scale(graphics, top);
    marks(picture, graphics, top + 34);
    for (int i = 0; i < warnings.size(); i++) {
      String warning = fitted(graphics, Labels.SMALL, "Warning: " + warnings.get(i));
      left(graphics, Labels.SMALL, FORECAST, warning, MARGIN, top + 45 + WARNING_LINE * (i + 1));
    }
    graphics.dispose();
    return picture;
  }

  private void header(Graphics2D graphics, LoopFrame frame) {
    Duration ahead = frame.lead().ahead();
    String kind =
        frame.isObserved()
            ? "Observed"
            : (frame.member() == null ? "Forecast" : "Member " + frame.member())
                + " +"
                + GriddedProduct.minutes(ahead)
                + " min";
    left(graphics, Labels.LARGE, frame.isObserved() ? Labels.INK : FORECAST, kind, MARGIN, 23);
    right(graphics, Labels.LARGE, Labels.INK, TIME.format(product.referenceTime().plus(ahead)), 23);
    left(
        graphics,
        Labels.PLAIN,
        QUIET,
        fitted(graphics, Labels.PLAIN, description(frame)),
        MARGIN,
        42);
    double step = (width() - 2.0 * MARGIN + 2) / times.size();
    for (int i = 0; i < times.size(); i++) {
      boolean forecast = times.get(i).compareTo(Duration.ZERO) > 0;
      graphics.setColor(
          times.get(i).compareTo(ahead) > 0 ? TRACK : forecast ? FORECAST : Labels.INK);
      int x = (int) (i * step);
      graphics.fillRect(MARGIN + x, 49, (int) ((i + 1) * step) - x - 2, 4);
    }
  }

  private String description(LoopFrame frame) {
    String text = (frame.isObserved() ? observed : product.quantity()).description();
    if (product.product().equals(Product.PROBABILITY.key())) {
      text = "probability of " + product.settings().get("threshold") + " dBZ or more";
    }
    text = text.replace("the reference time", TIME.format(product.referenceTime()));
    Provenance made = product.provenance();
    String method = made.method() + (made.simulated() ? " (trained on simulated storms)" : "");
    return text.substring(0, 1).toUpperCase(Locale.ROOT)
        + text.substring(1)
        + (frame.isObserved() ? "" : ", by Echocast " + method);
  }

  /** Each class, with its lower limit at its left edge. */
  private void scale(Graphics2D graphics, int top) {
    String units = product.quantity().units();
    boolean share = units.equals("1");
    int left = MARGIN + 40;
    left(
        graphics,
        Labels.SMALL,
        Labels.INK,
        share ? "%" : units.replace(" h-1", "/h"),
        MARGIN,
        top + 10);
    int width = (width() - MARGIN - left) / palette.bands().size();
    for (Palette.Band band : palette.bands()) {
      graphics.setColor(Color.decode(band.colour()));
      graphics.fillRect(left, top, width, SWATCH);
      String limit = Labels.number(share ? 100 * band.from() : band.from());
      int half = graphics.getFontMetrics(Labels.SMALL).stringWidth(limit) / 2;
      left(graphics, Labels.SMALL, Labels.INK, limit, left - half, top + 25);
      left += width;
    }
  }

  /** The marks for no data and for inflow, and the credits. */
  private void marks(BufferedImage picture, Graphics2D graphics, int top) {
    int second = MARGIN + 76;
    for (int y = top; y < top + SWATCH; y++) {
      for (int x = 0; x < 18; x++) {
        picture.setRGB(MARGIN + x, y, EchoLayer.withNoData(0xffffff));
        picture.setRGB(second + x, y, EchoLayer.withInflow(0xf0f0f0, x, y));
      }
    }
    left(graphics, Labels.SMALL, Labels.INK, "No data", MARGIN + 23, top + 10);
    left(graphics, Labels.SMALL, Labels.INK, "Inflow: a guess", second + 23, top + 10);
    right(graphics, Labels.SMALL, QUIET, "Map: " + Basemap.CREDIT, top + 10);
  }

  /** Cuts a line to the picture's width. */
  private String fitted(Graphics2D graphics, Font font, String text) {
    String line = text;
    for (int end = Math.min(text.length(), 600);
        graphics.getFontMetrics(font).stringWidth(line) > width() - 2 * MARGIN;
        end--) {
      line = text.substring(0, end) + "...";
    }
    return line;
  }

  private void right(Graphics2D graphics, Font font, Color colour, String text, int y) {
    int x = width() - MARGIN - graphics.getFontMetrics(font).stringWidth(text);
    left(graphics, font, colour, text, x, y);
  }

  private static void left(
      Graphics2D graphics, Font font, Color colour, String text, int x, int y) {
    graphics.setFont(font);
    graphics.setColor(colour);
    graphics.drawString(text, x, y);
  }
}

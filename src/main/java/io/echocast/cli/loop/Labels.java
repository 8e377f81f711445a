package io.echocast.cli.loop;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.image.BufferedImage;
import java.math.BigDecimal;
import java.math.MathContext;

/** The fonts and the text of a loop. */
final class Labels {
  static final Color INK = new Color(0x1c222b);
  static final Font SMALL = new Font(Font.SANS_SERIF, Font.PLAIN, 11);
  static final Font PLAIN = SMALL.deriveFont(13f);
  static final Font LARGE = SMALL.deriveFont(Font.BOLD, 17f);

  private Labels() {}

  /** Draws on a picture with smooth edges. */
  static Graphics2D smooth(BufferedImage picture) {
    Graphics2D graphics = picture.createGraphics();
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    return graphics;
  }

  /** Small text that can be read on any echo. {@code y} is its baseline. */
  static void withHalo(Graphics2D graphics, String text, double x, double y) {
    int left = (int) Math.round(x);
    int baseline = (int) Math.round(y);
    halo(
        graphics,
        SMALL.createGlyphVector(graphics.getFontRenderContext(), text).getOutline(left, baseline));
    graphics.setFont(SMALL);
    graphics.drawString(text, left, baseline);
  }

  static void withHalo(Graphics2D graphics, Shape mark) {
    halo(graphics, mark);
    graphics.fill(mark);
  }

  /** To six digits, without an exponent or trailing zeros. */
  static String number(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(6)).stripTrailingZeros().toPlainString();
  }

  private static void halo(Graphics2D graphics, Shape shape) {
    graphics.setColor(Color.WHITE);
    graphics.setStroke(new BasicStroke(2.4f, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
    graphics.draw(shape);
    graphics.setColor(INK);
  }
}

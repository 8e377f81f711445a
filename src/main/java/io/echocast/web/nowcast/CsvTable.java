package io.echocast.web.nowcast;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** Writes a reply as CSV, by RFC 4180. An unknown value is an empty cell, and never 0. */
public final class CsvTable {
  public static final String FORMAT = "csv";

  /** What a spreadsheet would take for a formula. */
  private static final Pattern FORMULA = Pattern.compile("[\\t\\r]|\\s*[=+@-]");

  private final Writer out;

  /** Begins the reply with a header line. Set the other headers first. */
  public CsvTable(HttpServletResponse response, String name, String header) throws IOException {
    response.setContentType("text/csv;charset=UTF-8");
    response.setHeader(HttpHeaders.CONTENT_DISPOSITION, "inline; filename=\"" + name + ".csv\"");
    out = response.getWriter();
    out.write(header + "\r\n");
  }

  /** Writes one line. A list stands for its elements, each in a cell. */
  public void row(@Nullable Object... cells) throws IOException {
    out.write(line(Arrays.asList(cells)) + "\r\n");
  }

  /** Cells that belong together. Unlike {@code List.of}, this takes nulls. */
  public static List<@Nullable Object> cells(@Nullable Object... cells) {
    return Arrays.asList(cells);
  }

  private static String line(List<?> cells) {
    return cells.stream().map(CsvTable::cell).collect(Collectors.joining(","));
  }

  private static String cell(@Nullable Object value) {
    if (value == null) {
      return "";
    } else if (value instanceof List<?> cells) {
      return line(cells);
    } else if (value instanceof Number number) {
      return new BigDecimal(number.toString()).stripTrailingZeros().toPlainString();
    }
    String text = FORMULA.matcher(value.toString()).lookingAt() ? "'" + value : value.toString();
    // Some spreadsheets split on a semicolon or a tab, which could begin a formula too.
    return text.chars().anyMatch(c -> ",;\"\t\r\n".indexOf(c) >= 0)
        ? '"' + text.replace("\"", "\"\"") + '"'
        : text;
  }
}

package io.echocast.web.nowcast;

import static io.echocast.web.nowcast.CsvTable.cells;

import io.echocast.forecast.Nowcast;
import io.echocast.products.CatchmentRain;
import io.echocast.products.PointSeries;
import io.echocast.products.Quantiles;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The CSV forms of the rain at a point and over catchments. */
public final class RainTables {
  /** The columns of {@link #rows}. */
  public static final String AREA_COLUMNS =
      "kind,time,leadMinutes,meanMmPerHour,maxMmPerHour,meanMm,maxMm,totalMeanMm,totalMaxMm,uncoveredShare,inflowShare,"
          + quantileColumns(
              "meanMmPerHour", "maxMmPerHour", "meanMm", "maxMm", "totalMeanMm", "totalMaxMm");

  private RainTables() {}

  /**
   * A line for each frame of the past hour and each lead, or one if the place is not covered.
   *
   * @param stale null unless the nowcast is a feed's
   */
  public static void point(
      PointSeries series,
      Instant referenceTime,
      @Nullable Boolean stale,
      HttpServletResponse response)
      throws IOException {
    CsvTable table =
        new CsvTable(
            response,
            "point",
            "lat,lon,referenceTime,stale,kind,time,leadMinutes,dbz,mmPerHour,mm,inflow,"
                + quantileColumns("dbz", "mmPerHour", "mm"));
    List<@Nullable Object> place = cells(series.lat(), series.lon(), referenceTime, stale);
    if (!series.covered()) {
      table.row(
          place, "uncovered", referenceTime, 0, null, null, null, null, cellsOf(null, null, null));
    }
    for (PointSeries.Observed past : series.observed()) {
      double minutes =
          Math.round(100 * Nowcast.minutes(Duration.between(referenceTime, past.time()))) / 100.0;
      table.row(
          place,
          "observed",
          past.time(),
          minutes,
          past.dbz(),
          past.mmPerHour(),
          null,
          null,
          cellsOf(null, null, null));
    }
    for (PointSeries.Step step : series.forecasts()) {
      table.row(
          place,
          "forecast",
          step.validTime(),
          step.leadMinutes(),
          step.dbz(),
          step.mmPerHour(),
          step.mm(),
          step.inflow(),
          cellsOf(step.dbzQuantiles(), step.mmPerHourQuantiles(), step.mmQuantiles()));
    }
  }

  static void areas(List<CatchmentRain> areas, Instant referenceTime, HttpServletResponse response)
      throws IOException {
    CsvTable table = new CsvTable(response, "areas", "area,referenceTime," + AREA_COLUMNS);
    for (CatchmentRain area : areas) {
      for (List<@Nullable Object> row : rows(area, referenceTime)) {
        table.row(area.name(), referenceTime, row);
      }
    }
  }

  /** A catchment's line for the latest frame and one for each lead; without rain, an empty line. */
  public static List<List<@Nullable Object>> rows(
      @Nullable CatchmentRain rain, @Nullable Instant referenceTime) {
    if (rain == null) {
      return List.of(cells(new Object[AREA_COLUMNS.split(",", -1).length]));
    }
    List<List<@Nullable Object>> rows = new ArrayList<>();
    rows.add(
        cells(
            "observed",
            referenceTime,
            0,
            both(rain.mmPerHour()),
            both(null),
            both(rain.observed().mm()),
            rain.uncoveredShare(),
            null,
            quantiles(null),
            quantiles(null),
            quantiles(null)));
    for (CatchmentRain.Step step : rain.forecasts()) {
      rows.add(
          cells(
              "forecast",
              step.validTime(),
              step.leadMinutes(),
              both(step.mmPerHour()),
              both(step.mm()),
              both(step.totalMm()),
              rain.uncoveredShare(),
              step.inflowShare(),
              quantiles(step.mmPerHour()),
              quantiles(step.mm()),
              quantiles(step.totalMm())));
    }
    return rows;
  }

  private static List<@Nullable Object> both(CatchmentRain.@Nullable Amount amount) {
    return amount == null ? cells(null, null) : cells(amount.mean(), amount.max());
  }

  private static List<@Nullable Object> quantiles(CatchmentRain.@Nullable Amount amount) {
    return amount == null
        ? cellsOf(null, null)
        : cellsOf(amount.meanQuantiles(), amount.maxQuantiles());
  }

  private static List<@Nullable Object> cellsOf(@Nullable Quantiles... amounts) {
    List<@Nullable Object> all = new ArrayList<>();
    for (Quantiles one : amounts) {
      all.add(one == null ? cells(null, null, null) : cells(one.p10(), one.p50(), one.p90()));
    }
    return all;
  }

  private static String quantileColumns(String... amounts) {
    return Stream.of(amounts)
        .map("%sP10,%1$sP50,%1$sP90"::formatted)
        .collect(Collectors.joining(","));
  }
}

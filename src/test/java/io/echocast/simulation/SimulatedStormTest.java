package io.echocast.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.grid.Field;
import io.echocast.grid.Grid;
import io.echocast.grid.input.NwpField;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SimulatedStormTest {

  @Test
  void aSeedGivesOneStormWhateverTheOrderOfDrawing() {
    float[] alone = SimulatedStorm.of(3).frame(4).dbz().values();

    assertThat(SimulatedStorm.of(3).frames(0, 5).get(4).dbz().values()).isEqualTo(alone);
    assertThat(SimulatedStorm.of(4).frame(4).dbz().values()).isNotEqualTo(alone);
  }

  @Test
  void stormsHaveDrySkyRainAndCoresHoursAfterTheStart() {
    double[] dbz =
        IntStream.range(0, 8)
            .mapToObj(seed -> SimulatedStorm.of(seed).frame(200).dbz().values())
            .flatMapToDouble(v -> IntStream.range(0, v.length).mapToDouble(i -> v[i]))
            .toArray();

    assertThat(share(dbz, 0)).isEqualTo(1);
    assertThat(share(dbz, 1)).isBetween(0.3, 0.7);
    assertThat(share(dbz, 35)).isBetween(0.01, 0.1);
    assertThat(share(dbz, 70.1)).isZero();
  }

  @Test
  void theNwpFieldsSurroundTheRadarInTimeAndSpace() {
    SimulatedStorm storm = SimulatedStorm.of(1, 20, 31);
    List<NwpField> fields = storm.nwp(1, 3);

    assertThat(fields.stream().map(NwpField::time).distinct())
        .containsExactly(
            Instant.parse("2020-06-25T02:00:00Z"),
            Instant.parse("2020-06-25T02:10:00Z"),
            Instant.parse("2020-06-25T02:20:00Z"));
    Grid.Cell corner = storm.nwpGrid().locate(storm.grid().lonLat(19, 30));
    assertThat(corner.row()).isLessThan(storm.nwpGrid().rows() - 1);
    assertThat(corner.column()).isLessThan(storm.nwpGrid().columns() - 1);
  }

  /**
   * Follows air with the mean NWP wind. What three past radar values along its path leave
   * unexplained of the echo an hour ahead must go with the humidity and the convergence now.
   */
  @Test
  void humidityAndConvergenceTellWhatPastRadarCannot() {
    List<double[]> cases = new ArrayList<>();
    for (int seed = 0; seed < 25; seed++) {
      addCases(SimulatedStorm.of(seed), cases);
    }
    double[][] columns = new double[7][];
    for (int c = 0; c < columns.length; c++) {
      int column = c;
      columns[c] = cases.stream().mapToDouble(values -> values[column]).toArray();
    }
    for (int known = 0; known < 4; known++) {
      for (int later = known + 1; later < columns.length; later++) {
        remove(columns[known], columns[later]);
      }
    }

    assertThat(correlation(columns[4], columns[6])).as("humidity").isGreaterThan(0.3);
    assertThat(correlation(columns[5], columns[6])).as("convergence").isGreaterThan(0.3);
  }

  /** Adds: 1, echo at frames 0, 5 and 9, humidity, convergence, echo at frame 19. */
  private static void addCases(SimulatedStorm storm, List<double[]> cases) {
    List<NwpField> nwp = storm.nwp(storm.time(9));
    Field u = nwp.get(0).values();
    Field v = nwp.get(1).values();
    double width = storm.grid().cellWidth(50, 70);
    double height = storm.grid().cellHeight(50, 70);
    float right = (float) (mean(u) * 360 / width);
    float down = (float) (-mean(v) * 360 / height);
    int[] times = {0, 5, 9, 19};
    List<Field> echo = IntStream.of(times).mapToObj(t -> storm.frame(t).dbz()).toList();
    for (int r = 1; r < u.rows() - 1; r++) {
      for (int c = 1; c < u.columns() - 1; c++) {
        float[] path = new float[4];
        for (int t = 0; t < 4; t++) {
          int steps = times[t] - 9;
          path[t] = echo.get(t).sample((r - 1) * 3 + steps * down, (c - 1) * 3 + steps * right);
        }
        double convergence =
            (u.at(r, c - 1) - u.at(r, c + 1)) / width + (v.at(r + 1, c) - v.at(r - 1, c)) / height;
        if (!Float.isNaN(path[0] + path[3])) {
          double rh = nwp.get(2).values().at(r, c);
          cases.add(new double[] {1, path[0], path[1], path[2], rh, convergence, path[3]});
        }
      }
    }
  }

  @Test
  void theEchoMovesWithTheWind() {
    for (int seed = 0; seed < 5; seed++) {
      SimulatedStorm storm = SimulatedStorm.of(seed);
      List<NwpField> nwp = storm.nwp(storm.time(0));
      float right = (float) (mean(nwp.get(0).values()) * 720 / storm.grid().cellWidth(50, 70));
      float down = (float) (-mean(nwp.get(1).values()) * 720 / storm.grid().cellHeight(50, 70));
      Field before = storm.frame(0).dbz();
      Field after = storm.frame(2).dbz();

      assertThat(misfit(before, after, down, right)).isLessThan(0.9 * misfit(before, after, 0, 0));
    }
  }

  private static double misfit(Field before, Field after, float down, float right) {
    double sum = 0;
    for (int r = 15; r < 86; r++) {
      for (int c = 15; c < 126; c++) {
        sum += Math.abs(after.at(r, c) - before.sample(r - down, c - right));
      }
    }
    return sum;
  }

  private static void remove(double[] known, double[] from) {
    double slope = dot(known, from) / dot(known, known);
    for (int i = 0; i < from.length; i++) {
      from[i] -= slope * known[i];
    }
  }

  private static double correlation(double[] a, double[] b) {
    return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
  }

  private static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
  }

  private static double mean(Field field) {
    float[] values = field.values();
    return IntStream.range(0, values.length).mapToDouble(i -> values[i]).average().orElseThrow();
  }

  private static double share(double[] values, double least) {
    return (double) Arrays.stream(values).filter(v -> v >= least).count() / values.length;
  }
}

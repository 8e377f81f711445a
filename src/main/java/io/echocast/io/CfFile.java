package io.echocast.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** An open file that follows the CF conventions, more or less, and the fields on a grid in it. */
final class CfFile {
  /** The order of dimensions that CF recommends. */
  private static final List<CfRole> USUAL_ORDER =
      List.of(CfRole.TIME, CfRole.LEVEL, CfRole.Y, CfRole.LATITUDE, CfRole.X, CfRole.LONGITUDE);

  final Container container;
  final Reading reading;
  private final Map<String, CfRole> roles = new HashMap<>();
  private final Map<String, double[]> values = new HashMap<>();
  private final Map<List<Object>, Placement> placements = new HashMap<>();
  private final List<Variable> axes;

  CfFile(Container container, Reading reading) {
    this.container = container;
    this.reading = reading;
    container.variables().forEach(variable -> roles.put(variable.path(), CfRole.of(variable)));
    axes =
        container.variables().stream()
            .filter(variable -> variable.rank() == 1 && role(variable) != CfRole.OTHER)
            .sorted(Comparator.comparingInt(variable -> USUAL_ORDER.indexOf(role(variable))))
            .toList();
  }

  CfRole role(Variable variable) {
    return roles.getOrDefault(variable.path(), CfRole.OTHER);
  }

  List<Variable> withRole(CfRole role) {
    return container.variables().stream().filter(variable -> role(variable) == role).toList();
  }

  /** The numeric arrays of two or more dimensions that are not coordinates. */
  List<Variable> fields() {
    return container.variables().stream()
        .filter(variable -> variable.numeric() && variable.rank() >= 2)
        .filter(variable -> role(variable) == CfRole.OTHER || role(variable) == CfRole.LEVEL)
        .filter(variable -> !variable.isNamed(".*(bnds|bounds)"))
        .toList();
  }

  /** A coordinate's values, read once. */
  double[] values(Variable variable) throws IOException {
    double[] known = values.get(variable.path());
    if (known == null) {
      known = variable.values();
      values.put(variable.path(), known);
    }
    return known;
  }

  /** The placement that fields with the same {@code key} share, worked out once. */
  Placement placement(List<Object> key, Reading.Step<Placement> find) throws IOException {
    Placement known = placements.get(key);
    if (known == null) {
      known = find.run();
      placements.put(key, known);
    }
    return known;
  }

  /**
   * The names of a variable's dimensions. Plain HDF5 has none, so there each is named after a
   * coordinate of its length, in CF's order where several fit.
   */
  List<String> dimensions(Variable variable) {
    List<String> names = new ArrayList<>(variable.dimensions());
    if (variable.rank() == 1 && names.get(0).isEmpty()) {
      return List.of(variable.path());
    }
    for (int d = 0; d < names.size(); d++) {
      int length = variable.shape()[d];
      boolean horizontal = d >= names.size() - 2;
      if (names.get(d).isEmpty()) {
        List<Variable> fitting =
            axes.stream()
                .filter(axis -> axis.shape()[0] == length)
                .filter(axis -> !names.contains(dimensions(axis).get(0)))
                .toList();
        Optional<Variable> likeliest =
            fitting.stream()
                .filter(axis -> horizontal == (USUAL_ORDER.indexOf(role(axis)) >= 2))
                .findFirst()
                .or(() -> fitting.stream().findFirst());
        names.set(
            d,
            likeliest
                .map(axis -> dimensions(axis).get(0))
                .orElse("unnamed " + (names.size() - d) + " of length " + length));
      }
    }
    return names;
  }
}

package io.echocast.io.netcdf;

import io.echocast.io.array.Georeference;
import io.echocast.io.format.ReadContext;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * An open CF file: its coordinates and its gridded fields. Common departures from CF are tolerated.
 */
final class CfFile {
  /** The order of dimensions that CF recommends. */
  private static final List<CfAxisType> USUAL_ORDER =
      List.of(
          CfAxisType.TIME,
          CfAxisType.LEVEL,
          CfAxisType.Y,
          CfAxisType.LATITUDE,
          CfAxisType.X,
          CfAxisType.LONGITUDE);

  final FileStructure structure;
  final ReadContext context;
  private final Map<String, CfAxisType> axisTypes = new HashMap<>();
  private final Map<String, double[]> values = new HashMap<>();
  private final Map<List<Object>, Georeference> georeferences = new HashMap<>();
  private final List<Variable> axes;

  CfFile(FileStructure structure, ReadContext context) {
    this.structure = structure;
    this.context = context;
    structure
        .variables()
        .forEach(variable -> axisTypes.put(variable.path(), CfAxisType.of(variable)));
    axes =
        structure.variables().stream()
            .filter(variable -> variable.rank() == 1 && axisType(variable) != CfAxisType.OTHER)
            .sorted(Comparator.comparingInt(variable -> USUAL_ORDER.indexOf(axisType(variable))))
            .toList();
  }

  CfAxisType axisType(Variable variable) {
    return axisTypes.getOrDefault(variable.path(), CfAxisType.OTHER);
  }

  List<Variable> coordinates(CfAxisType axisType) {
    return structure.variables().stream()
        .filter(variable -> axisType(variable) == axisType)
        .toList();
  }

  /** The numeric arrays of two or more dimensions that are not coordinates. */
  List<Variable> fields() {
    return structure.variables().stream()
        .filter(variable -> variable.numeric() && variable.rank() >= 2)
        .filter(
            variable ->
                axisType(variable) == CfAxisType.OTHER || axisType(variable) == CfAxisType.LEVEL)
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

  /** The georeference for {@code key}, computed once and shared between fields. */
  Georeference georeference(List<Object> key, ReadContext.Action<Georeference> find)
      throws IOException {
    Georeference known = georeferences.get(key);
    if (known == null) {
      known = find.run();
      georeferences.put(key, known);
    }
    return known;
  }

  /**
   * The names of a variable's dimensions. Plain HDF5 has no names, so each dimension is named after
   * a coordinate of the same length. If several fit, CF's recommended order decides.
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
                .filter(axis -> horizontal == (USUAL_ORDER.indexOf(axisType(axis)) >= 2))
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

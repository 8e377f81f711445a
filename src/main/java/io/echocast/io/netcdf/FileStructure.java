package io.echocast.io.netcdf;

import io.echocast.io.format.Attributes;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The variables and attributes of a classic NetCDF, NetCDF-4 or HDF5 file. */
public record FileStructure(
    String format, List<Variable> variables, Map<String, Attributes> groups) {
  public Attributes attributes(String group) {
    return groups.getOrDefault(group, new Attributes());
  }

  /** The variable with this path or, failing that, this name in any group and any case. */
  Optional<Variable> find(String name) {
    return variables.stream()
        .filter(variable -> variable.path().equals(name))
        .findFirst()
        .or(() -> variables.stream().filter(v -> v.name().equalsIgnoreCase(name)).findFirst());
  }

  /** Resolves a name that {@code from} refers to, looking in its own group first. */
  Optional<Variable> resolve(Variable from, String name) {
    String sibling = from.path().substring(0, from.path().lastIndexOf('/') + 1) + name;
    return find(sibling).or(() -> find(name.replaceFirst("^/", "")));
  }
}

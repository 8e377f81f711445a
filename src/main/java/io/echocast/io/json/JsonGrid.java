package io.echocast.io.json;

import io.echocast.grid.Grid;
import io.echocast.grid.InputException;
import io.echocast.grid.Projection;
import io.echocast.io.format.Attributes;
import io.echocast.io.json.ValueSpool.SpooledField;
import org.jspecify.annotations.Nullable;

/**
 * A "grid" object. Its size comes from the values, which may be anywhere in the document.
 *
 * @param given its numbers: x0, y0, dx and dy, and perhaps the rows and columns
 */
record JsonGrid(Projection projection, Attributes given) {
  /**
   * This grid with the size of a field.
   *
   * @param before the grid of the fields before it, which it must match; null for the first
   * @param path where the field is in the document, for messages
   */
  Grid sizedTo(@Nullable Grid before, SpooledField field, String path) {
    if (before != null && (before.rows() != field.rows() || before.columns() != field.columns())) {
      throw new InputException(
          "%s has %d x %d values, and those before it %d x %d. All must have one shape."
              .formatted(path, field.rows(), field.columns(), before.rows(), before.columns()));
    }
    double rows = given.number("rows", "ny").orElse(field.rows());
    double columns = given.number("columns", "cols", "nx").orElse(field.columns());
    if (rows != field.rows() || columns != field.columns()) {
      throw new InputException(
          "%s has %d rows of %d values, but its grid says %d rows and %d columns. Each inner list is one row, from west to east."
              .formatted(path, field.rows(), field.columns(), (long) rows, (long) columns));
    }
    Grid grid =
        new Grid(
            projection,
            given.required("x0"),
            given.required("y0"),
            given.required("dx"),
            given.required("dy"),
            field.rows(),
            field.columns());
    if (projection.isGeographic()
        && (grid.y0() > 90.001 || grid.y(grid.rows() - 1) < -90.001 || Math.abs(grid.x0()) > 360)) {
      throw new InputException(
          "Its grid runs off the globe. In EPSG:4326, x0 is the longitude and y0 the latitude of"
              + " the north-west cell, and dx and dy are in degrees.");
    }
    return grid;
  }
}

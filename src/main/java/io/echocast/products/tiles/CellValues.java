package io.echocast.products.tiles;

/** A value for each cell of a grid, which need not be held as one array. NaN is no data. */
@FunctionalInterface
interface CellValues {
  float at(int row, int column);
}

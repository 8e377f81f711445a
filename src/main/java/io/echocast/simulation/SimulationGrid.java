package io.echocast.simulation;

/**
 * A radar grid laid on the simulation's flat map, with the centre of its north-west cell at the
 * origin.
 *
 * @param width a cell's width in km
 * @param height a cell's height in km
 */
record SimulationGrid(int rows, int columns, double width, double height) {

  Vector place(double row, double column) {
    return new Vector(column * width, -row * height);
  }

  double row(Vector place) {
    return -place.north() / height;
  }

  double column(Vector place) {
    return place.east() / width;
  }
}

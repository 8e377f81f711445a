package io.echocast.simulation;

/** A position or a velocity on the simulation's flat map. */
record Vector(double east, double north) {

  /** The angle is in radians, anticlockwise from east. */
  static Vector polar(double length, double angle) {
    return new Vector(length * StrictMath.cos(angle), length * StrictMath.sin(angle));
  }

  Vector times(double factor) {
    return new Vector(east * factor, north * factor);
  }

  /** This plus {@code factor} times {@code other}. */
  Vector plus(Vector other, double factor) {
    return new Vector(east + factor * other.east, north + factor * other.north);
  }
}

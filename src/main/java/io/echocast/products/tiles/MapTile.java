package io.echocast.products.tiles;

import io.echocast.grid.InputException;
import io.echocast.grid.Projection.LonLat;

/**
 * One square of the Web Mercator map (EPSG:3857). At zoom z the world is 2^z tiles wide, and they
 * are counted from its north-west corner.
 *
 * @param pixels the side of its picture
 */
public record MapTile(int zoom, int x, int y, int pixels) {
  public static final int MAX_ZOOM = 24;

  public MapTile {
    if (zoom < 0 || zoom > MAX_ZOOM || x < 0 || y < 0 || x >= 1 << zoom || y >= 1 << zoom) {
      throw noSuch(zoom + "/" + x + "/" + y);
    }
  }

  /** From the three parts of a tile's address. */
  public static MapTile parse(String zoom, String x, String y, int pixels) {
    String address = zoom + "/" + x + "/" + y;
    if (!address.matches("\\d{1,9}/\\d{1,9}/\\d{1,9}")) {
      throw noSuch(address);
    }
    return new MapTile(Integer.parseInt(zoom), Integer.parseInt(x), Integer.parseInt(y), pixels);
  }

  /** The place at so many pixels right of and below the tile's north-west corner. */
  LonLat place(double right, double down) {
    double tiles = 1 << zoom;
    double northing = Math.PI * (1 - 2 * (y + down / pixels) / tiles);
    return new LonLat(
        360 * (x + right / pixels) / tiles - 180, Math.toDegrees(Math.atan(Math.sinh(northing))));
  }

  private static InputException noSuch(String address) {
    return new InputException(
        "There is no tile %s. In z/x/y, z is from 0 to %d, and x and y from 0 to 2^z - 1."
            .formatted(address, MAX_ZOOM));
  }
}

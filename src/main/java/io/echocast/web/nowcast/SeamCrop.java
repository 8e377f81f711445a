package io.echocast.web.nowcast;

import io.echocast.grid.BoundingBox;
import io.echocast.grid.Field;
import io.echocast.grid.Grid;
import io.echocast.grid.GridWindow;
import io.echocast.grid.Lead;
import io.echocast.io.write.GriddedProduct;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a box that crosses the first and last column out of a product that goes round the Earth. A
 * window of cells cannot wrap, so such a product is first made at full width. Only a feed's can be:
 * an upload's seam is moved away from its box when it is read.
 */
final class SeamCrop {
  private SeamCrop() {}

  /** The product within the box, or the product itself if it does not go round the Earth. */
  static GriddedProduct of(GriddedProduct product, @Nullable BoundingBox box) {
    Grid grid = product.grid();
    int turn = (int) Math.round(360 / grid.dx());
    if (box == null
        || !grid.projection().isGeographic()
        || Math.abs(360 / grid.dx() - turn) > 0.1
        || grid.columns() < turn) {
      return product;
    }
    int first = (int) Math.ceil((box.west() - grid.x0()) / grid.dx() - 1e-6);
    int columns =
        Math.max(1, (int) Math.floor((box.east() - grid.x0()) / grid.dx() + 1e-6) - first + 1);
    if (columns >= turn) {
      return product;
    }
    List<Lead> leads = new ArrayList<>();
    for (Lead lead : product.leads()) {
      float[] values = new float[grid.rows() * columns];
      BitSet inflow = new BitSet();
      for (int i = 0; i < values.length; i++) {
        int from = i / columns * grid.columns() + Math.floorMod(first + i % columns, turn);
        values[i] = lead.values().values()[from];
        inflow.set(i, lead.inflow().get(from));
      }
      leads.add(new Lead(lead.ahead(), new Field(grid.rows(), columns, values), inflow));
    }
    return new GriddedProduct(
        product.product(),
        product.quantity(),
        product.colours(),
        product.settings(),
        new GridWindow(0, first, grid.rows(), columns).cut(grid),
        product.referenceTime(),
        product.step(),
        leads,
        product.members(),
        product.provenance(),
        product.feedAge());
  }
}

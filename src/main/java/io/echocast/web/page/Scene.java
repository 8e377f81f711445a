package io.echocast.web.page;

import io.echocast.forecast.Nowcast;
import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import io.echocast.grid.Grid;
import io.echocast.grid.InputException;
import io.echocast.grid.Lead;
import io.echocast.grid.input.NowcastInput;
import io.echocast.io.write.GriddedProduct;
import io.echocast.products.WebMercator;
import io.echocast.products.gridded.GriddedProducts;
import io.echocast.products.gridded.ProductRequest;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A nowcast that the page is showing, and its pictures. */
final class Scene {
  private static final int SMALLEST_PICTURE = 1100;
  private static final int LARGEST_PICTURE = 1800;

  private final Supplier<Current> source;
  private final Nowcast nowcast;
  private final @Nullable NowcastInput upload;
  private final WebMercator map;
  private @Nullable GriddedProduct accumulations;

  /**
   * The nowcast at this moment. A feed's nowcast gets older, and may gain warnings, while it is
   * shown.
   */
  record Current(Nowcast nowcast, GriddedProduct.@Nullable FeedAge feedAge) {}

  /** {@code upload} is kept so that another method can run on it. */
  Scene(Supplier<Current> source, @Nullable NowcastInput upload) {
    this.source = source;
    this.nowcast = source.get().nowcast();
    this.upload = upload;
    Grid grid = nowcast.grid();
    int wanted = 2 * Math.max(grid.rows(), grid.columns());
    this.map = new WebMercator(grid, Math.max(SMALLEST_PICTURE, Math.min(LARGEST_PICTURE, wanted)));
  }

  Current current() {
    return source.get();
  }

  Nowcast nowcast() {
    return nowcast;
  }

  NowcastInput upload() {
    if (upload == null) {
      throw new InputException("This nowcast was not made from an upload.");
    }
    return upload;
  }

  SceneSummary summary(String id) {
    return SceneSummary.of(id, nowcast, map.box());
  }

  /** The most memory that it can hold: its frames, its leads and their accumulations. */
  long bytes() {
    long fields = nowcast.observed().size() + 2L * nowcast.leads().size();
    return (1 << 20) + fields * nowcast.grid().cells() * Float.BYTES;
  }

  /** The warnings, except the one about inflow, which the page draws instead. */
  List<String> warnings(ProductRequest request) {
    return GriddedProducts.warnings(current().nowcast(), request);
  }

  /** A product at a {@link SceneSummary.FrameTime}'s index, on the web map. */
  Field picture(ProductRequest request, int index) {
    if (index > 0) {
      return map.draw(lead(request, index).values());
    }
    List<Frame> past = nowcast.pastHour();
    if (index <= -past.size()) {
      throw noSuch(index);
    }
    Field dbz = past.get(past.size() - 1 + index).dbz();
    return map.draw(
        switch (request.product()) {
          case REFLECTIVITY -> dbz;
          case RAIN_RATE -> request.zr().mmPerHour(dbz);
          default -> throw noSuch(index);
        });
  }

  /** 1 where a product's lead is inflow and 0 where not, on the web map. */
  Field inflow(ProductRequest request, int index) {
    Lead lead = request.product().quantity().cumulative() ? lead(request, index) : forecast(index);
    Field mask = Field.filled(lead.values().rows(), lead.values().columns(), 0);
    lead.inflow().stream().forEach(cell -> mask.values()[cell] = 1);
    return map.draw(mask);
  }

  private Lead lead(ProductRequest request, int index) {
    Lead wanted = forecast(index);
    return product(request, index).leads().stream()
        .filter(lead -> lead.ahead().equals(wanted.ahead()))
        .findFirst()
        .orElseThrow();
  }

  /** A product that includes the lead with this index. */
  private GriddedProduct product(ProductRequest request, int index) {
    if (request.product().quantity().cumulative()) {
      return accumulations(request.onWholeGrid(List.of()));
    }
    return GriddedProducts.make(nowcast, request.onWholeGrid(List.of(forecast(index).ahead())));
  }

  /** Each lead's accumulation includes all earlier leads, so they are made together and kept. */
  private synchronized GriddedProduct accumulations(ProductRequest request) {
    if (accumulations == null || !accumulations.settings().equals(request.settings())) {
      accumulations = GriddedProducts.make(nowcast, request);
    }
    return accumulations;
  }

  private Lead forecast(int index) {
    List<Lead> leads = nowcast.leads();
    if (index < 1 || index > leads.size()) {
      throw noSuch(index);
    }
    return leads.get(index - 1);
  }

  private static InputException noSuch(int index) {
    return new InputException("This product has no picture number " + index + ".");
  }
}

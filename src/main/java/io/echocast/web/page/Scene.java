package io.echocast.web.page;

import io.echocast.forecast.Ensemble;
import io.echocast.forecast.Members;
import io.echocast.forecast.Nowcast;
import io.echocast.grid.InputException;
import io.echocast.grid.input.NowcastInput;
import io.echocast.io.write.GriddedProduct;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A nowcast that the page is showing. */
final class Scene {
  private final Supplier<Current> source;
  private final Nowcast nowcast;
  private final @Nullable Draws draws;
  private final @Nullable NowcastInput upload;

  /**
   * The nowcast at this moment. A feed's nowcast gets older, and may gain warnings, while it is
   * shown.
   */
  record Current(Nowcast nowcast, GriddedProduct.@Nullable FeedAge feedAge) {}

  /**
   * How a scene gets its members.
   *
   * @param count how many the page offers
   * @param stored whether those are drawn already, and so cost little
   * @param ensemble gives one that can draw some members. It may run the model again
   */
  record Draws(int count, boolean stored, Function<Members, @Nullable Ensemble> ensemble) {}

  /**
   * {@code draws} is null if the nowcast can have no members. {@code upload} is kept so that
   * another method can run on it.
   */
  Scene(
      Nowcast nowcast,
      Supplier<Current> source,
      @Nullable Draws draws,
      @Nullable NowcastInput upload) {
    this.source = source;
    this.nowcast = nowcast;
    this.draws = draws;
    this.upload = upload;
  }

  /** The nowcast as it was made, with an ensemble that gives any members that are wanted. */
  Nowcast nowcast(@Nullable Members wanted) {
    if (wanted == null) {
      return nowcast;
    }
    if (draws == null) {
      throw new InputException(
          "This nowcast has no ensemble, because " + nowcast.method() + " cannot draw members.");
    }
    return nowcast.withEnsemble(draws.ensemble().apply(wanted));
  }

  /** The same, with a feed's present age and warnings. */
  Current current(@Nullable Members wanted) {
    Current current = source.get();
    return new Current(
        current.nowcast().withEnsemble(nowcast(wanted).ensemble()), current.feedAge());
  }

  NowcastInput upload() {
    if (upload == null) {
      throw new InputException("This nowcast was not made from an upload.");
    }
    return upload;
  }

  SceneSummary summary(String id) {
    return SceneSummary.of(id, nowcast, draws);
  }

  /** The most memory that it can hold: its frames, its leads and an ensemble. */
  long bytes() {
    long fields = nowcast.observed().size() + (long) nowcast.leads().size();
    long ensemble = draws == null || draws.stored() ? 0 : Ensemble.BYTES_PER_CELL;
    return (1 << 20) + (fields * Float.BYTES + ensemble) * nowcast.grid().cells();
  }
}

package io.echocast.web.page;

import io.echocast.forecast.Ensemble;
import io.echocast.forecast.Members;
import io.echocast.forecast.Nowcast;
import io.echocast.grid.InputException;
import io.echocast.grid.input.NowcastInput;
import io.echocast.io.write.GriddedProduct;
import io.echocast.serving.NowcastSize;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A nowcast that the page is showing. */
final class Scene {
  private final Supplier<Current> source;
  private final Supplier<Nowcast> nowcast;
  private final long bytes;
  private final boolean ownsFields;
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
   * A scene that holds its nowcast. {@code draws} is null if that can have no members. {@code
   * upload} is kept so that another method can run on it.
   */
  Scene(Nowcast nowcast, @Nullable Draws draws, @Nullable NowcastInput upload) {
    this(() -> nowcast, () -> new Current(nowcast, null), draws, upload, true);
  }

  /** A scene of a feed's run, which holds the nowcast and may have to read it again. */
  Scene(Supplier<Nowcast> nowcast, Supplier<Current> source, @Nullable Draws draws) {
    this(nowcast, source, draws, null, false);
  }

  private Scene(
      Supplier<Nowcast> nowcast,
      Supplier<Current> source,
      @Nullable Draws draws,
      @Nullable NowcastInput upload,
      boolean ownsFields) {
    this.source = source;
    this.nowcast = nowcast;
    this.draws = draws;
    this.upload = upload;
    this.ownsFields = ownsFields;
    Nowcast now = nowcast.get();
    bytes =
        (1 << 20)
            + NowcastSize.of(now, List.of())
            + (draws == null || draws.stored() ? 0 : NowcastSize.ofEnsemble(now.grid()));
  }

  /** The nowcast as it was made, with an ensemble that gives any members that are wanted. */
  Nowcast nowcast(@Nullable Members wanted) {
    Nowcast made = nowcast.get();
    if (wanted == null) {
      return made;
    }
    if (draws == null) {
      throw new InputException(
          "This nowcast has no ensemble, because " + made.method() + " cannot draw members.");
    }
    return made.withEnsemble(draws.ensemble().apply(wanted));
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
    return SceneSummary.of(id, nowcast.get(), draws);
  }

  /** The most memory that it can hold: its frames, its leads and an ensemble. */
  long bytes() {
    return bytes;
  }

  /** As much of that as no feed counts already. */
  long ownBytes() {
    return ownsFields ? bytes : 0;
  }
}

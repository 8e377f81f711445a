package io.echocast.models;

import io.echocast.forecast.Ensemble;
import io.echocast.grid.Field;
import io.echocast.grid.GridWindow;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.List;

/** An ensemble that keeps its model in memory until the ensemble is garbage collected. */
final class LoadedEnsemble implements Ensemble {
  private static final Cleaner CLEANER = Cleaner.create();

  private final Ensemble ensemble;

  LoadedEnsemble(Ensemble ensemble, LoadedModels.Handle model) {
    this.ensemble = ensemble;
    CLEANER.register(this, model::close);
  }

  @Override
  public List<Field> draw(long seed, int firstMember, int count, int lead, GridWindow cells) {
    try {
      return ensemble.draw(seed, firstMember, count, lead, cells);
    } finally {
      Reference.reachabilityFence(this);
    }
  }
}

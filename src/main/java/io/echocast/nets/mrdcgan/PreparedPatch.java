package io.echocast.nets.mrdcgan;

import ai.djl.ndarray.NDManager;
import io.echocast.grid.Field;
import java.util.List;

/**
 * A patch of one lead, from which any threads may draw members. It holds PyTorch memory until it is
 * closed.
 */
public final class PreparedPatch implements AutoCloseable {
  private final MrDcgan networks;
  private final NDManager home;
  private final MemberLayers.Context context;

  /** Does the work that all members share. */
  public PreparedPatch(MrDcgan networks, MemberLayers.Patch patch) {
    this.networks = networks;
    home = networks.scope();
    try {
      context = networks.members().prepare(home, List.of(patch));
    } catch (RuntimeException e) {
      home.close();
      throw e;
    }
  }

  /** One member's scores over the patch. */
  public Field draw(MemberLayers.Noise noise) {
    try (NDManager scope = networks.scope()) {
      return Planes.split(networks.members().draw(scope, context, List.of(noise))).get(0);
    }
  }

  @Override
  public void close() {
    home.close();
  }
}

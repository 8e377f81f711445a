package io.echocast.forecast.mrdcgan;

import static io.echocast.grid.input.RadarSequence.LEADS;

import io.echocast.forecast.NetworkNowcaster;
import io.echocast.forecast.NetworkOutput;
import io.echocast.forecast.Nowcast;
import io.echocast.forecast.RequestClock;
import io.echocast.forecast.RequestStage;
import io.echocast.grid.Field;
import io.echocast.grid.Lead;
import io.echocast.grid.input.NowcastInput;
import io.echocast.grid.input.RadarSequence;
import io.echocast.nets.Model;
import io.echocast.nets.mrdcgan.EncodedSequence;
import io.echocast.nets.mrdcgan.MrDcgan;
import io.echocast.nets.mrdcgan.NetworkInput;
import io.echocast.nets.torch.InferenceThreads;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * MR-DCGAN. It tracks the echo and runs the encoder once. Then each lead's generator gives that
 * lead's probability distribution, from which come the best estimate and the ensemble's members.
 * The networks work at an eighth of the resolution, so even a national mosaic needs no tiles.
 */
public final class MrDcganNowcaster extends NetworkNowcaster {
  /** The bytes a cell for the features, and for the encoder's and one generator's layers. */
  private static final long FEATURE_BYTES = 30;

  private static final long ENCODER_BYTES_A_CHANNEL = 2;
  private static final long GENERATOR_BYTES_A_CHANNEL = 2;

  private final MrDcgan networks;

  /** The caller keeps the model open for as long as this, or an ensemble from it, is used. */
  public MrDcganNowcaster(Model model, MrDcgan networks) {
    super(model, Integer.MAX_VALUE);
    this.networks = networks;
  }

  @Override
  public Nowcast forecast(NowcastInput input, RequestClock clock, IntPredicate wanted) {
    return forecast(input, clock, wanted, false);
  }

  @Override
  public boolean drawsMembers() {
    return true;
  }

  @Override
  public Nowcast forecastWithEnsemble(NowcastInput input, RequestClock clock, IntPredicate wanted) {
    return forecast(input, clock, wanted, true);
  }

  @Override
  public MemoryEstimate memory(int rows, int columns) {
    long cells = (long) rows * columns;
    MrDcgan.Widths widths = MrDcgan.Widths.of(info.architecture().widths());
    long encoder = ENCODER_BYTES_A_CHANNEL * widths.encoder() * (info.inputs().isNone() ? 1 : 2);
    long generators =
        GENERATOR_BYTES_A_CHANNEL * widths.generator() * Math.min(LEADS, InferenceThreads.COUNT);
    return new MemoryEstimate(
        cells * (LEADS * (Float.BYTES + 1) + 2 * FEATURE_BYTES),
        cells * Math.max(encoder, generators));
  }

  private Nowcast forecast(
      NowcastInput input, RequestClock clock, IntPredicate wanted, boolean members) {
    RadarSequence radar = input.radar();
    Field latest = radar.latest().dbz();
    InputFeatures tracked = clock.time(RequestStage.MOTION, () -> InputFeatures.track(input));
    NetworkInput features =
        clock.time(RequestStage.ADVECTION, () -> tracked.forModel(info.inputs()));
    EchoProximity proximity =
        clock.time(RequestStage.ADVECTION, () -> EchoProximity.of(radar.fields()));
    float ceiling = LevelThresholds.ceiling(latest);
    List<Integer> numbers = IntStream.rangeClosed(1, LEADS).filter(wanted).boxed().toList();
    Map<Integer, LeadDistribution> kept = new ConcurrentHashMap<>();
    Map<Integer, Lead> leads = new ConcurrentHashMap<>();
    Supplier<EncodedSequence> encode =
        () -> new EncodedSequence(networks, features, numbers.stream().reduce(1, Math::max));
    try (EncodedSequence encoded =
        clock.time(RequestStage.ENCODER, () -> InferenceThreads.all(List.of(encode)).get(0))) {
      List<List<Integer>> batches = encoded.batches(numbers);
      clock.together(
          threads ->
              InferenceThreads.each(
                  IntStream.range(0, batches.size()).toArray(),
                  batch -> {
                    for (LeadDistribution distribution :
                        threads.time(
                            RequestStage.GENERATORS,
                            () -> generate(encoded, batches.get(batch), features, proximity))) {
                      leads.put(
                          distribution.lead(),
                          threads.time(
                              RequestStage.CALIBRATION,
                              () -> BestEstimate.of(distribution, latest, ceiling, radar.step())));
                      if (members) {
                        kept.put(distribution.lead(), distribution);
                      }
                    }
                  }));
    }
    Nowcast nowcast =
        nowcastWithNwp(input, numbers.stream().map(leads::get).toList(), tracked.motion().cells());
    return members
        ? nowcast.withEnsemble(new MrDcganEnsemble(networks, radar, features, kept, ceiling))
        : nowcast;
  }

  private static List<LeadDistribution> generate(
      EncodedSequence encoded,
      List<Integer> batch,
      NetworkInput features,
      EchoProximity proximity) {
    List<LeadDistribution> distributions = new ArrayList<>();
    for (EncodedSequence.Generated output : encoded.generate(batch)) {
      output.planes().forEach(plane -> NetworkOutput.check(plane.values()));
      output.motion().forEach(plane -> NetworkOutput.check(plane.values()));
      LeadDistribution distribution = LeadDistribution.of(output, features.bands());
      // Only NWP fields can tell of a storm that the radar shows no sign of.
      if (features.nwp().isEmpty()) {
        proximity.limit(distribution);
      }
      distributions.add(distribution);
    }
    return distributions;
  }
}

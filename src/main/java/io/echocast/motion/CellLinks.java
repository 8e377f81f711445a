package io.echocast.motion;

import io.echocast.grid.Grid;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Matches the storm cells of a frame to the existing tracks. Each track's cell is moved to its
 * expected position, and linked to every cell that it then overlaps enough. Several links from one
 * track are a split, and several links to one cell are a merge. The remaining tracks and cells are
 * paired by Dixon and Wiener's cost (distance plus difference in size), the cheapest pair first.
 */
final class CellLinks {
  /**
   * Two cells are linked if overlap / area of the first + overlap / area of the second reaches
   * this.
   */
  private static final double LEAST_OVERLAP = 0.6;

  /** The largest speed, in m/s, at which a cell may deviate from its expected motion. */
  static final double MOST_STRAY = 12;

  /**
   * A track and a cell, by their indices in their lists, and the number of grid cells that they
   * share.
   */
  record Link(int track, int cell, int overlap) {}

  private record Pair(Link link, double cost) {}

  private CellLinks() {}

  /** The links, the strongest first. */
  static List<Link> between(
      List<StormTrack> tracks, List<StormCell> cells, Duration gap, Grid grid) {
    List<Link> links = overlapping(tracks, cells, gap, grid);
    links.sort(Comparator.comparingInt(Link::overlap).reversed());
    BitSet linkedTracks = new BitSet();
    BitSet linkedCells = new BitSet();
    for (Link link : links) {
      linkedTracks.set(link.track());
      linkedCells.set(link.cell());
    }
    double reach = MOST_STRAY * gap.toSeconds() / grid.resolution();
    List<Pair> pairs = new ArrayList<>();
    for (int t = linkedTracks.nextClearBit(0);
        t < tracks.size();
        t = linkedTracks.nextClearBit(t + 1)) {
      StormTrack track = tracks.get(t);
      double row = track.rowAfter(gap);
      double column = track.columnAfter(gap);
      for (int c = linkedCells.nextClearBit(0);
          c < cells.size();
          c = linkedCells.nextClearBit(c + 1)) {
        StormCell cell = cells.get(c);
        double distance = Math.hypot(cell.row() - row, cell.column() - column);
        if (distance <= reach) {
          double resized = Math.abs(Math.sqrt(cell.size()) - Math.sqrt(track.cell().size()));
          pairs.add(new Pair(new Link(t, c, 0), distance + resized));
        }
      }
    }
    pairs.sort(Comparator.comparingDouble(Pair::cost));
    for (Pair pair : pairs) {
      Link link = pair.link();
      if (!linkedTracks.get(link.track()) && !linkedCells.get(link.cell())) {
        linkedTracks.set(link.track());
        linkedCells.set(link.cell());
        links.add(link);
      }
    }
    return links;
  }

  private static List<Link> overlapping(
      List<StormTrack> tracks, List<StormCell> cells, Duration gap, Grid grid) {
    int[] labels = new int[grid.cells()];
    for (int c = 0; c < cells.size(); c++) {
      for (int i : cells.get(c).cells()) {
        labels[i] = c + 1;
      }
    }
    List<Link> links = new ArrayList<>();
    for (int t = 0; t < tracks.size(); t++) {
      StormCell before = tracks.get(t).cell();
      int down = (int) Math.round(tracks.get(t).rowAfter(gap) - before.row());
      int right = (int) Math.round(tracks.get(t).columnAfter(gap) - before.column());
      Map<Integer, Integer> overlaps = new TreeMap<>();
      for (int i : before.cells()) {
        int row = i / grid.columns() + down;
        int column = i % grid.columns() + right;
        boolean inside = row >= 0 && column >= 0 && row < grid.rows() && column < grid.columns();
        if (inside && labels[row * grid.columns() + column] > 0) {
          overlaps.merge(labels[row * grid.columns() + column] - 1, 1, Integer::sum);
        }
      }
      for (Map.Entry<Integer, Integer> entry : overlaps.entrySet()) {
        double shared = entry.getValue();
        if (shared / before.size() + shared / cells.get(entry.getKey()).size() >= LEAST_OVERLAP) {
          links.add(new Link(t, entry.getKey(), entry.getValue()));
        }
      }
    }
    return links;
  }
}

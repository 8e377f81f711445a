package io.echocast.io;

import io.echocast.grid.Frame;
import io.echocast.grid.Grid;
import io.echocast.grid.input.NwpField;
import java.util.List;

/**
 * The part of a request's files that one nowcast needs, decoded.
 *
 * @param grid the radar's grid; with {@code bbox}, the box and a margin around it
 * @param frames the latest frames, oldest first, at their own scan times
 * @param nwp the fields that can be paired with them
 */
public record DecodedInput(
    Grid grid, List<Frame> frames, List<NwpField> nwp, List<String> warnings) {}

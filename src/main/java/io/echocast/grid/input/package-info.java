/**
 * What a nowcast starts from: a sequence of radar frames, matched in time and filtered for noise,
 * and the fields of a weather model (NWP) paired with them.
 */
@NullMarked
package io.echocast.grid.input;

import org.jspecify.annotations.NullMarked;

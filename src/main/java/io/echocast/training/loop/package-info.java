/**
 * The training loop that all networks share: stages, validation, early stopping and checkpoints.
 */
@NullMarked
package io.echocast.training.loop;

import org.jspecify.annotations.NullMarked;

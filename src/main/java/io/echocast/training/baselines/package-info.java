/** Trains the networks that MR-DCGAN is compared with: their batches and their training step. */
@NullMarked
package io.echocast.training.baselines;

import org.jspecify.annotations.NullMarked;

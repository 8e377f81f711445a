/** Trains MR-ConvLSTM: its stages, losses, batches and training step. */
@NullMarked
package io.echocast.training.mrconvlstm;

import org.jspecify.annotations.NullMarked;

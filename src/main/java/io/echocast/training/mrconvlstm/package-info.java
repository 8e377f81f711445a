/** Trains the first version of MR-DCGAN: its batches and its training step. */
@NullMarked
package io.echocast.training.mrconvlstm;

import org.jspecify.annotations.NullMarked;

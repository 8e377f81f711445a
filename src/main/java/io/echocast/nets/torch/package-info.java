/**
 * What every network is built from: the PyTorch engine, layers, losses, the optimiser and weights
 * files.
 */
@NullMarked
package io.echocast.nets.torch;

import org.jspecify.annotations.NullMarked;

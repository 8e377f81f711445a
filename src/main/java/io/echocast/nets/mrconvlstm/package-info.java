/**
 * MR-ConvLSTM, the network of Wang et al. (2025) with its ConvLSTM layers: encoder, generators and
 * discriminator, and their faster forms that only forecast. The recipes {@code paper} and {@code
 * mr-convlstm} train it, and the MR-DCGAN models of release 0.1.0 are of this kind.
 */
@NullMarked
package io.echocast.nets.mrconvlstm;

import org.jspecify.annotations.NullMarked;

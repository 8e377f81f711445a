/**
 * Forecasts with the first version of MR-DCGAN: computes the network's input features, cuts the
 * grid into tiles, and assembles and calibrates the output.
 */
@NullMarked
package io.echocast.forecast.mrconvlstm;

import org.jspecify.annotations.NullMarked;

/**
 * Forecasts with MR-ConvLSTM: computes its input features, cuts the grid into tiles, and assembles
 * and calibrates the output.
 */
@NullMarked
package io.echocast.forecast.mrconvlstm;

import org.jspecify.annotations.NullMarked;

/**
 * Forecasting with MR-DCGAN: the networks' input from radar frames and NWP fields, and from their
 * output the best estimate and the ensemble's members.
 */
@NullMarked
package io.echocast.forecast.mrdcgan;

import org.jspecify.annotations.NullMarked;

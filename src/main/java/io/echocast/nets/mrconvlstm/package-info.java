/**
 * The first version of the MR-DCGAN network: its encoder, generators and discriminator, and their
 * faster forms that only forecast.
 */
@NullMarked
package io.echocast.nets.mrconvlstm;

import org.jspecify.annotations.NullMarked;

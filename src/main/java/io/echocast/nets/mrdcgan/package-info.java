/**
 * The networks of MR-DCGAN: the fusion encoder, a generator for each lead, the layers that turn
 * noise into ensemble members, and the discriminator that they are trained against.
 */
@NullMarked
package io.echocast.nets.mrdcgan;

import org.jspecify.annotations.NullMarked;

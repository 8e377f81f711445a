/** The networks that MR-DCGAN is compared with: ConvLSTM, U-Net, AENN and GAN-argcPredNet. */
@NullMarked
package io.echocast.nets.baselines;

import org.jspecify.annotations.NullMarked;

/**
 * Training MR-DCGAN: its three stages, the examples that each one draws from an archive, and how
 * those examples are varied.
 */
@NullMarked
package io.echocast.training.mrdcgan;

import org.jspecify.annotations.NullMarked;

/** Reads radar from the HDF5 layout of KNMI, the Dutch weather service. */
@NullMarked
package io.echocast.io.knmi;

import org.jspecify.annotations.NullMarked;

/** Reads radar from HDF5 files that follow ODIM, the European data model for weather radar. */
@NullMarked
package io.echocast.io.odim;

import org.jspecify.annotations.NullMarked;

/** Reads NetCDF and HDF5: their structure, the CF conventions, and output of the WRF model. */
@NullMarked
package io.echocast.io.netcdf;

import org.jspecify.annotations.NullMarked;

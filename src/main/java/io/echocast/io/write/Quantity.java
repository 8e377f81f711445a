package io.echocast.io.write;

import org.jspecify.annotations.Nullable;

/**
 * What the values of a gridded product mean.
 *
 * @param variable its name in a NetCDF file
 * @param standardName the CF standard name, if there is one
 * @param units as UDUNITS spells them
 * @param decimals how many JSON keeps
 * @param cumulative whether a value covers the time from the reference time to its lead
 */
public record Quantity(
    String variable,
    String description,
    @Nullable String standardName,
    String units,
    int decimals,
    boolean cumulative,
    Palette.Scale scale) {}

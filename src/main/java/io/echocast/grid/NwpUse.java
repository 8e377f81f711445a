package io.echocast.grid;

/** For each NWP variable, how a nowcast used it, or why it did not. */
public record NwpUse(String u, String v, String rh) {}

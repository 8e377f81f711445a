package io.echocast.io.format;

/** What a radar file holds: frames on a grid, or one radar's sweeps. */
public sealed interface RadarContent permits RadarFile, VolumeFile {}

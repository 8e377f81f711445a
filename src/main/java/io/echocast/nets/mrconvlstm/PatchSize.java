package io.echocast.nets.mrconvlstm;

/** The size in cells of a patch that is forecast, and of the one that the encoder reads. */
public record PatchSize(int rows, int columns, int pastRows, int pastColumns) {}

package io.echocast.nets.mrconvlstm;

import java.util.List;

/**
 * One generator's forecast of a patch, as planes at a quarter of the resolution. The forecast is
 * the smooth part of the moved echo, plus the change, plus each band times its gain, with all
 * planes enlarged bilinearly.
 *
 * @param change in units of 70 dBZ
 * @param gains one for each of the input's bands
 * @param shares for each of {@link Generator#LEVELS}, the share of cells expected to reach it
 */
public record GeneratorPlanes(float[] change, List<float[]> gains, List<float[]> shares) {}

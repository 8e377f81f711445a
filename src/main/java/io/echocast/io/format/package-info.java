/**
 * What every reader is given and gives back: the file, the options and limits, and a description of
 * the radar or weather model data in it.
 */
@NullMarked
package io.echocast.io.format;

import org.jspecify.annotations.NullMarked;

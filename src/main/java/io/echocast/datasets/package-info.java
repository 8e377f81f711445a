/**
 * Users' radar archives with their weather model fields: imported once, then read a frame at a
 * time.
 */
@NullMarked
package io.echocast.datasets;

import org.jspecify.annotations.NullMarked;

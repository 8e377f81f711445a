/** Users' radar archives with their NWP fields: imported once, then read a frame at a time. */
@NullMarked
package io.echocast.registry.datasets;

import org.jspecify.annotations.NullMarked;

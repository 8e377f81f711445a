/** The coasts, lakes, rivers, borders and towns that ship in the jar. */
@NullMarked
package io.echocast.basemap;

import org.jspecify.annotations.NullMarked;

/** The routes of a feed's map tiles, and the tile replies that the page shares. */
@NullMarked
package io.echocast.web.tiles;

import org.jspecify.annotations.NullMarked;

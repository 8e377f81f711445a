/** The routes that make a nowcast from uploaded radar, and the parameters that shape its reply. */
@NullMarked
package io.echocast.web.nowcast;

import org.jspecify.annotations.NullMarked;

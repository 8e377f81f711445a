/** One writer a file format. */
@NullMarked
package io.echocast.io.write;

import org.jspecify.annotations.NullMarked;

/** Reads the binary radar mosaics of China's weather service: MOC and SWAN. */
@NullMarked
package io.echocast.io.china;

import org.jspecify.annotations.NullMarked;

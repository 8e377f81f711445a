/** One reader or writer a file format. Readers are chosen by content. */
@NullMarked
package io.echocast.io;

import org.jspecify.annotations.NullMarked;

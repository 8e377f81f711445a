/** The database and the data folder, and safe ways to write to them. */
@NullMarked
package io.echocast.storage;

import org.jspecify.annotations.NullMarked;

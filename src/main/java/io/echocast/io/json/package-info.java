/** Reads radar frames and weather model fields from the JSON body of a request. */
@NullMarked
package io.echocast.io.json;

import org.jspecify.annotations.NullMarked;

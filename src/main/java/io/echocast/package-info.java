/** The command line: the service by default, and the commands that run without it. */
@NullMarked
package io.echocast;

import org.jspecify.annotations.NullMarked;

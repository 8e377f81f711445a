/** The commands that the jar runs in place of the service. */
@NullMarked
package io.echocast.cli;

import org.jspecify.annotations.NullMarked;

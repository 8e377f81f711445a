/** The commands that time the service and put it under load. */
@NullMarked
package io.echocast.cli.benchmark;

import org.jspecify.annotations.NullMarked;

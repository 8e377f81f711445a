/** Controllers, problem replies, security and metrics. */
@NullMarked
package io.echocast.web;

import org.jspecify.annotations.NullMarked;

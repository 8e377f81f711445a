/** The Spring application: how it starts and stops, and who may call it. */
@NullMarked
package io.echocast.web;

import org.jspecify.annotations.NullMarked;

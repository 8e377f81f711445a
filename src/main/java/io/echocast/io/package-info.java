/**
 * Reads a request's files: unpacks them, chooses each one's reader by its content, and indexes the
 * radar frames and weather model fields in them. Each family of formats has a subpackage.
 */
@NullMarked
package io.echocast.io;

import org.jspecify.annotations.NullMarked;

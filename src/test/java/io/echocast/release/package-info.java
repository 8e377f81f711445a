/**
 * Checks that what each release stored still opens, and that what it offered is still there. These
 * tests use only what a user can: the entry point, HTTP, settings and the command line.
 */
package io.echocast.release;

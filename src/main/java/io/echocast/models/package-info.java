/**
 * The model registry: the stored models, which are in memory, and which is active for each method.
 */
@NullMarked
package io.echocast.models;

import org.jspecify.annotations.NullMarked;

/** Plans the training of a model as stages, from a recipe, and runs them. */
@NullMarked
package io.echocast.training;

import org.jspecify.annotations.NullMarked;

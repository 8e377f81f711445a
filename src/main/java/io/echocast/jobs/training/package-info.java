/** The job that trains a model on a data set and adds it to the model registry. */
@NullMarked
package io.echocast.jobs.training;

import org.jspecify.annotations.NullMarked;

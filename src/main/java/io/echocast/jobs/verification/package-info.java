/** The job that scores methods and models on a data set, and its report as JSON, CSV and a page. */
@NullMarked
package io.echocast.jobs.verification;

import org.jspecify.annotations.NullMarked;

/** The routes that manage data sets, models, training jobs and verifications. */
@NullMarked
package io.echocast.web.admin;

import org.jspecify.annotations.NullMarked;

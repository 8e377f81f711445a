/** Networks, their losses and their weights files. */
@NullMarked
package io.echocast.nets;

import org.jspecify.annotations.NullMarked;

/** A model as it is stored: the folder with its description and its weights. */
@NullMarked
package io.echocast.nets.files;

import org.jspecify.annotations.NullMarked;

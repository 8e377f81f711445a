/** The list of network types, and a trained model of any of them, loaded and ready to forecast. */
@NullMarked
package io.echocast.nets;

import org.jspecify.annotations.NullMarked;

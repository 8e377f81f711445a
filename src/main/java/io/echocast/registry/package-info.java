/** What the service stores, and the methods and models that it can run. */
@NullMarked
package io.echocast.registry;

import org.jspecify.annotations.NullMarked;

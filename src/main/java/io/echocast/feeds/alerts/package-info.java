/** A feed's catchments, their rain thresholds, and the alerts that a nowcast raises for them. */
@NullMarked
package io.echocast.feeds.alerts;

import org.jspecify.annotations.NullMarked;

/** Location management: configuration, reports, requests and areas (TS 24.379 13.2, 6.3.2.4). */
@NullMarked
package org.mcptt.participating.location;

import org.jspecify.annotations.NullMarked;

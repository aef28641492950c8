/** Stands in for the vendor's usage reporter, which the engine cannot start without. */
@NullMarked
package org.restcomm.commons.statistics.reporter;

import org.jspecify.annotations.NullMarked;

/** The stores in a database: Hibernate entities, Flyway migrations and one writer thread. */
@NullMarked
package org.mcptt.persistence;

import org.jspecify.annotations.NullMarked;

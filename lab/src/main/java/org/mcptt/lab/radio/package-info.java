/** A simulated MCPTT client (TS 24.379): log-on, affiliation, subscriptions and group calls. */
@NullMarked
package org.mcptt.lab.radio;

import org.jspecify.annotations.NullMarked;

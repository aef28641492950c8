/** A step of the build, which takes from WildFly's archive only what the server uses. */
@NullMarked
package org.mcptt.deploy.trim;

import org.jspecify.annotations.NullMarked;

/** Changes of users, groups and functional aliases while the server runs. */
@NullMarked
package org.mcptt.server.directory;

import org.jspecify.annotations.NullMarked;

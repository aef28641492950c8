/** Who exists and what they may do: user profiles (TS 24.484) and group documents (TS 24.481). */
@NullMarked
package org.mcptt.domain.directory;

import org.jspecify.annotations.NullMarked;

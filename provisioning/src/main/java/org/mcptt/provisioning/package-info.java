/** Users and groups as operators write them: YAML, JSON and CSV files. */
@NullMarked
package org.mcptt.provisioning;

import org.jspecify.annotations.NullMarked;

/** Signing in through an OpenID Connect provider. */
@NullMarked
package org.mcptt.server.access.oidc;

import org.jspecify.annotations.NullMarked;

package org.mcptt.settings;

/**
 * A value as the operator wrote it.
 *
 * @param origin where, in words for an error message
 */
record Given(String text, String origin) {}

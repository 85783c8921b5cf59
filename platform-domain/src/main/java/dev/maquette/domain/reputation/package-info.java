/** Summaries of what ERC-8004's reputation and validation registries hold about any agent on a chain. */
package dev.maquette.domain.reputation;

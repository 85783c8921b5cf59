/**
 * An agent's identity on a chain (ERC-8004): publishing its files, the transaction for its owner's wallet, what the
 * chain then shows, and finding an agent by a token, an address or a name.
 */
package dev.maquette.domain.identity;

/** ERC-191 signatures: checking a wallet's, and making an agent's with a key of its own. */
package dev.maquette.domain.signing;

/** Signing in with an Ethereum or a Solana wallet, and the wallets of an account. */
package dev.maquette.domain.wallet;

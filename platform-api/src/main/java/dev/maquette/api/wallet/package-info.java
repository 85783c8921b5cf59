/** Routes for signing in with a wallet, and for the wallets of accounts and agents. */
package dev.maquette.api.wallet;

/** Names of the Ethereum Name Service, read from a configured chain. */
package dev.maquette.integrations.ens;

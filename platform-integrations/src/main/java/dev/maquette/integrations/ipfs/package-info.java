/** IPFS through Kubo's RPC API, Pinata and a gateway. */
package dev.maquette.integrations.ipfs;

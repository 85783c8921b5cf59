/** EVM chains, read over JSON-RPC with web3j. */
package dev.maquette.integrations.chain;

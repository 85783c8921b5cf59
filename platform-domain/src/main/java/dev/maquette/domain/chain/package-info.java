/**
 * The EVM chains that the operator has configured, and the port through which they are read.
 * Nothing here sends a transaction.
 */
package dev.maquette.domain.chain;

/** The port through which files are pinned to IPFS and read from it. */
package dev.maquette.domain.ipfs;

/** Notices that a store is away, so that nobody waits for it, and that it is back. */
package dev.maquette.storage.outage;

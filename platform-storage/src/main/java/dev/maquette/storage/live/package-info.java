/** Agents' live state in Redis, and its way to the viewers on every replica. */
package dev.maquette.storage.live;

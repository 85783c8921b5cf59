/** Saves a whole instance to one archive, and restores it. Tables come from Postgres' catalog. */
package dev.maquette.launcher.backup;

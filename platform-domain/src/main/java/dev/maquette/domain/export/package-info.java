/** A whole workspace as one archive. Its tables and columns come from Postgres' catalog. */
package dev.maquette.domain.export;

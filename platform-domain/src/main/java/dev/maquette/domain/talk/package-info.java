/** A conversation that stays open: listening, answering aloud, and being interrupted. */
package dev.maquette.domain.talk;

/** Turns what a user says into text. */
package dev.maquette.domain.transcription;

/** Webhooks, to the Standard Webhooks specification. Triggers in the database raise their events. */
package dev.maquette.domain.webhook;

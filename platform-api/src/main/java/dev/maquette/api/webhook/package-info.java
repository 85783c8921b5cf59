/** The routes of webhook endpoints and their deliveries. */
package dev.maquette.api.webhook;

/** The public routes that find and show on-chain agents. */
package dev.maquette.api.discovery;

/** The routes and sockets by which programs drive an agent and viewers follow it. */
package dev.maquette.api.live;

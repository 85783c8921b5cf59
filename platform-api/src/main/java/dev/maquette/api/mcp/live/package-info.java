/** The tools that drive an agent's face. */
package dev.maquette.api.mcp.live;

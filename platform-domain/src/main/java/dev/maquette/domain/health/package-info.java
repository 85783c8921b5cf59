/** Whether this process can serve: outages of what it depends on, and its own stopping. */
package dev.maquette.domain.health;

/** The index of agents in ERC-8004 identity registries: the crawler, their registration files, and searching them. */
package dev.maquette.domain.registry;

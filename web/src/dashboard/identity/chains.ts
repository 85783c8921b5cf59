import type { Schemas } from "@maquette/sdk";

export type Chain = Schemas["Config"]["chains"][number];

/** The chains on which agents can be registered and found. Any other serves only wallets and names. */
export const withRegistries = ({ chains }: Schemas["Config"]) => chains.filter((it) => it.identity_registry);

export const labelOf = ({ name, testnet }: Chain) => (testnet ? `${name} (test network)` : name);

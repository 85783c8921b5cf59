import type { Schemas } from "@maquette/sdk";

/** A job's result as one of its kinds has it: with each member that such a job gives. */
export type Result = { [Name in keyof Schemas["JobResult"]]-?: NonNullable<Schemas["JobResult"][Name]> };

export const isOpen = ({ status }: Schemas["Job"]) => status === "queued" || status === "running";

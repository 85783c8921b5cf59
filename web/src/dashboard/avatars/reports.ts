import type { Schemas } from "@maquette/sdk";
import { api } from "../state/api";
import { useResource } from "../state/resource";

export type Validation = Schemas["Validation"];
export type Inspection = Schemas["Inspection"];
export type RankLimit = Schemas["ModelRankLimit"];

interface Versioned {
  id: string;
  version: number;
}

export const useInspection = ({ id, version }: Versioned) =>
  useResource(["inspection", id, version], () => api.getAvatarInspection({ id }));

export const useValidation = ({ id, version }: Versioned) =>
  useResource(["validation", id, version], () => api.getAvatarValidation({ id }));

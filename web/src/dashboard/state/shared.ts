// Reads that several pages make, under one key each, so that they share an answer.
import { api, everything } from "./api";
import { useResource } from "./resource";

export const STARTER = "avtr_starter";

export const useConfig = () => useResource(["config"], () => api.getConfig());

/** The address under which others reach this instance. */
export const usePublicUrl = () => useConfig().data?.public_url ?? location.origin;

export const useBuiltInAnimations = () =>
  useResource(["built-in animations"], async () => {
    const all = await everything(
      (query) => api.listAnimations({ query: { ...query, tag: ["built-in"] } }),
      (page) => page.animations,
    );
    return all.filter((it) => it.built_in).sort((one, other) => one.name.localeCompare(other.name));
  });

export const useUsage = () => useResource(["usage"], () => api.getUsage());

export const useProviders = () => useResource(["providers"], () => api.listProviders());

export const useAgents = () =>
  useResource(["agents"], () =>
    everything(
      (query) => api.listAgents({ query }),
      (page) => page.agents,
    ),
  );

export const useMembers = (id: string) =>
  useResource(["members", id], () =>
    everything(
      (query) => api.listMembers({ id, query }),
      (page) => page.members,
    ),
  );

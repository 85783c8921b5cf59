/** Finds out whom the attributes name. */
import { lookOfWidget } from "../widget/look";
import { text } from "./attributes";
import { Failure, request, type Server } from "./server";
import type { BodySource, StoredBody } from "./types";

export interface Manifest {
  name?: string;
  body?: { uri?: string };
  brain?: { provider?: string };
  voice?: {
    tts?: { provider?: string; voiceId?: string; rate?: number; pitch?: number; lang?: string };
    stt?: { provider?: string; language?: string };
  };
}

export interface Profile {
  name?: string;
  model?: string | File[];
  poster?: string;
  agentId?: string;
  /** The stored avatar that an agent wears, where the caller may know it. */
  avatarId?: string;
  widgetId?: string;
  /** Whether there is an agent to talk to. */
  chats?: boolean;
  manifest?: Manifest;
  /** Values for those attributes of the picture that the page leaves out. */
  look?: Record<string, unknown>;
  /** Clips in files of their own. */
  animations?: StoredBody["animations"];
}

/** A model that an instance serves, which has a thumbnail and a playback file beside it. */
const STORED = /(\/api\/(?:avatars|agents|widgets)\/[\w-]+\/)model\.glb(?=\?|$)/;

export function beside(modelUrl: string, file: string): string | undefined {
  return STORED.test(modelUrl) ? modelUrl.replace(STORED, `$1${file}`) : undefined;
}

function absolute(url: string, base = document.baseURI): string {
  try {
    return new URL(url, base).href;
  } catch {
    throw new Failure("INVALID_INPUT", `"${url}" is not a URL.`);
  }
}

export function bodyOf(source: BodySource): Profile {
  if (source instanceof File || Array.isArray(source)) return { model: [source].flat(), poster: undefined };
  const model = absolute(typeof source === "string" ? source : source.model_url);
  // A token opens the one path that it was signed for.
  const thumbnail = model.includes("?") ? undefined : beside(model, "thumbnail.png");
  if (typeof source === "string") return { model, poster: thumbnail };
  const { thumbnail_url, animations } = source;
  return { model, poster: thumbnail_url ?? thumbnail, ...(animations && { animations }) };
}

async function ofManifest(url: string): Promise<Profile> {
  const response = await request(url);
  const manifest: Manifest | null = await response.json().catch(() => null);
  if (!manifest || typeof manifest !== "object") {
    throw new Failure("INVALID_INPUT", `${url} is not an agent's manifest, which is a JSON object.`);
  }
  const uri = manifest.body?.uri;
  return { name: manifest.name, manifest, ...(uri && bodyOf(absolute(uri, response.url))) };
}

/** An on-chain agent that is hosted elsewhere is only a body, or a picture. */
function ofCard({ name, avatar_url: model, thumbnail_url: poster }: Record<string, string>, hasBody: boolean): Profile {
  if (model || poster || hasBody) return { name, model, poster };
  throw new Failure("NO_MODEL", `${name} has no model or picture to show.`);
}

async function named(host: Element, server: Server, hasBody: boolean): Promise<Profile> {
  const read = async (kind: string, id: string, token?: string) =>
    (await server.call(`/api/${kind}/${encodeURIComponent(id)}`, { token })).json();
  const [widgetId, agentId, chainId, avatarId, token, brain] = (
    ["widget-id", "agent-id", "chain-id", "avatar-id", "token", "brain"] as const
  ).map((name) => text(host, name));
  const manifest =
    text(host, "manifest") ?? (brain && /^(https?:|\.{0,2}\/)|\.json\b/i.test(brain) ? brain : undefined);
  if (widgetId) {
    const widget = await read("widgets", widgetId);
    const chats = widget.type === "talking-agent" && !!widget.agent;
    return {
      widgetId,
      chats,
      look: lookOfWidget(widget),
      agentId: widget.agent_id ?? undefined,
      name: widget.agent?.name ?? widget.name,
      manifest: { voice: widget.agent?.voice },
      animations: widget.agent?.animations,
      ...(widget.avatar && bodyOf(widget.avatar)),
    };
  }
  if (agentId) {
    const onChain =
      chainId && !agentId.startsWith("agnt_") && `erc8004/${[chainId, agentId].map(encodeURIComponent).join("/")}`;
    const agent = await (onChain
      ? read(onChain, "agent").catch((error) => {
          if (Failure.of(error).code !== "AGENT_NOT_FOUND") throw error;
        })
      : read("agents", agentId, token));
    if (onChain && !agent) return ofCard(await read(onChain, "card"), hasBody);
    // A picture cannot be asked for with a token.
    const hidden = token && agent.visibility === "private" && !agent.avatar_id;
    const model = agent.avatar_url ?? (agent.manifest.body?.uri && absolute(agent.manifest.body.uri));
    const chats = agent.manifest.brain?.provider !== "none";
    return {
      agentId: agent.id,
      avatarId: agent.avatar_id ?? undefined,
      chats,
      model,
      name: agent.name,
      poster: hidden ? undefined : agent.thumbnail_url,
      manifest: agent.manifest,
      animations: agent.animations,
    };
  }
  if (manifest) return ofManifest(absolute(manifest));
  if (!avatarId || hasBody) return {};
  return bodyOf(
    server.signedIn
      ? await read("avatars", avatarId)
      : `${server.url}/api/avatars/${encodeURIComponent(avatarId)}/model.glb`,
  );
}

export async function findProfile(host: Element, server: Server, given?: BodySource): Promise<Profile> {
  const body = given ?? text(host, "body");
  return { ...(await named(host, server, !!body)), ...(body && { avatarId: undefined, ...bodyOf(body) }) };
}

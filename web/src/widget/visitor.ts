/** Lets someone who has chatted come back as the same visitor, where the frame may keep anything. */
import { stored } from "../element/storage";

/** As long as the server recognises an ended token. */
const COOKIE_SECONDS = 90 * 24 * 60 * 60;

/**
 * A browser that blocks third parties' cookies denies a frame its storage too, but lets it have a cookie that is
 * partitioned by the site around it. The server reads nothing from that. In a sandbox there is neither.
 */
function cookie(key: string, token?: string) {
  const name = `${encodeURIComponent(key)}=`;
  if (window.origin === "null") return undefined;
  if (token) {
    document.cookie = `${name}${token}; Path=${location.pathname}; Max-Age=${COOKIE_SECONDS}; Secure; SameSite=None; Partitioned`;
  }
  return document.cookie
    .split("; ")
    .find((pair) => pair.startsWith(name))
    ?.slice(name.length);
}

/** Gives the token to chat with: a returning visitor's own, renewed, or else the one that the frame was born with. */
export async function visitorOf(widgetId: string, page: string | undefined, born: string) {
  const key = `maquette:visitor:${widgetId}:${page ?? ""}`;
  const earlier = stored((storage) => storage.getItem(key)) ?? cookie(key);
  let token = born;
  if (earlier) {
    const answer = await fetch(new URL(`../api/widgets/${widgetId}/visitor-tokens`, location.href), {
      method: "POST",
      credentials: "omit",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ token: earlier }),
    }).catch(() => null);
    if (answer?.ok) token = (await answer.json()).token;
  }
  const remember = () => stored((storage) => (storage.setItem(key, token), token)) ?? cookie(key, token);
  return { token, remember };
}

// Other people's web sites, on loopback.
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { join } from "node:path";

/**
 * Starts a site on an origin of its own. `page(markup)` and `put(path, body)` publish something, and give its URL.
 * The files of the folder `corpus` are under /corpus/.
 */
export async function startSite(corpus) {
  const files = new Map([["/favicon.ico", { body: "" }]]);
  const ofCorpus = async (path) => ({ body: await readFile(join(corpus, path.match(/^\/corpus\/(.*)/)[1])) });
  const server = createServer(async (request, response) => {
    const path = new URL(request.url, "http://site").pathname;
    const file = files.get(path) ?? (await ofCorpus(path).catch(() => undefined));
    response.writeHead(file ? 200 : 404, { "Access-Control-Allow-Origin": "*", ...file?.headers }).end(file?.body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const host = `127.0.0.1:${server.address().port}`;
  const origin = `http://${host}`;
  const put = (path, body, headers = {}) => files.set(path, { body, headers }) && origin + path;
  const page = (markup, headers = {}) =>
    put(
      `/${files.size}.html`,
      `<!doctype html><html lang="en"><title>Site</title><main><h1 hidden>Site</h1>${markup}</main>`,
      { "Content-Type": "text/html; charset=utf-8", ...headers },
    );
  return { host, origin, put, page, close: () => server.close().closeAllConnections() };
}

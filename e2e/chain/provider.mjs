// An RPC provider in front of anvil, which a test can make hang.
import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";

/** Each request waits for what `provider.gate(request)` gives. */
export async function startProvider(anvilUrl) {
  const provider = { gate: () => {} };
  const server = createServer(async (request, response) => {
    try {
      const call = await json(request);
      await provider.gate(call);
      const headers = { "Content-Type": "application/json" };
      const answer = await fetch(anvilUrl, { method: "POST", headers, body: JSON.stringify(call) });
      const body = await answer.text();
      response.writeHead(answer.status, headers).end(body);
    } catch {
      response.destroy();
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => server.close().closeAllConnections();
  return Object.assign(provider, { url: `http://127.0.0.1:${server.address().port}`, close });
}

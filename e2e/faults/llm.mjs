// A language model that can be made to stop in the middle of an answer.
import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { fakeAnthropic } from "../support/anthropic.mjs";

export async function stallingModel() {
  const model = await fakeAnthropic();
  let stall;
  const server = createServer(async (request, response) => {
    const resumed = stall;
    stall = undefined;
    const headers = { "x-api-key": request.headers["x-api-key"] };
    const answer = await fetch(model.settings.ANTHROPIC_BASE_URL + request.url, { method: "POST", headers, body: await buffer(request) });
    const [start, ...rest] = (await answer.text()).split(/(?=event: content_block_stop)/);
    response.writeHead(answer.status, { "Content-Type": answer.headers.get("content-type") }).write(start);
    await resumed;
    response.end(rest.join(""));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    settings: { ...model.settings, ANTHROPIC_BASE_URL: `http://127.0.0.1:${server.address().port}` },
    stallNext() {
      let resume;
      stall = new Promise((resolve) => (resume = resolve));
      return { resume };
    },
    close() {
      server.close().closeAllConnections();
      model.close();
    },
  };
}

// Anthropic's Messages API on loopback. It waves when greeted, uses get_weather when it has that tool, and otherwise echoes.
import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";

export const OPERATOR_KEY = "sk-ant-operator-secret";

const textOf = (content) =>
  typeof content === "string" ? content : content.map((block) => block.text ?? textOf(block.content ?? "")).join("");

function answer({ messages, tools = [] }) {
  const last = messages.at(-1).content;
  const said = textOf(last);
  const has = (name) => tools.some((tool) => tool.name === name);
  const use = (name, input) => ({ type: "tool_use", id: `toolu_${messages.length}`, name, input });
  if (last[0]?.type === "tool_result") return [{ type: "text", text: said === "Done." ? "How can I help?" : `It is ${said}` }];
  if (has("get_weather")) return [use("get_weather", { city: "Oslo" })];
  if (has("wave") && /^(hi|hello)\b/i.test(said)) return [{ type: "text", text: "Hello!" }, use("wave", /slowly/.test(said) ? { duration_ms: 5000 } : {})];
  return [{ type: "text", text: `You said: ${said}` }];
}

function* events(message) {
  const { content, stop_reason, usage } = message;
  const start = { ...message, content: [], stop_reason: null, usage: { ...usage, output_tokens: 1 } };
  yield { type: "message_start", message: start };
  yield { type: "ping" };
  for (const [index, block] of content.entries()) {
    const isText = block.type === "text";
    yield { type: "content_block_start", index, content_block: { ...block, ...(isText ? { text: "" } : { input: {} }) } };
    for (const piece of (isText ? block.text : JSON.stringify(block.input)).match(/.{1,6}/gsu)) {
      const delta = isText ? { type: "text_delta", text: piece } : { type: "input_json_delta", partial_json: piece };
      yield { type: "content_block_delta", index, delta };
    }
    yield { type: "content_block_stop", index };
  }
  yield { type: "message_delta", delta: { stop_reason, stop_sequence: null }, usage: { output_tokens: usage.output_tokens } };
  yield { type: "message_stop" };
}

/** Starts it. Pass `settings` to `startInstance`; `requests` has every body that it got. Saying "overload" gets a 529. */
export async function fakeAnthropic(port = 0) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const send = (status, body) => response.writeHead(status, { "Content-Type": "application/json" }).end(JSON.stringify(body));
    const fail = (status, type, message) => send(status, { type: "error", error: { type, message } });
    if (request.url !== "/v1/messages") return fail(404, "not_found_error", "Not found");
    if ((request.headers["x-api-key"] ?? request.headers.authorization?.slice(7)) !== OPERATOR_KEY) return fail(401, "authentication_error", "invalid x-api-key");
    const body = await json(request);
    requests.push(body);
    if (!body.messages?.every((message) => message?.content)) return fail(400, "invalid_request_error", "messages: malformed");
    if (body.messages.at(-1).content === "overload") return fail(529, "overloaded_error", `Overloaded for ${OPERATOR_KEY}`);
    const content = answer(body);
    const message = {
      id: `msg_${requests.length}`,
      type: "message",
      role: "assistant",
      model: body.model,
      content,
      stop_reason: content.at(-1).type === "tool_use" ? "tool_use" : "end_turn",
      stop_sequence: null,
      usage: { input_tokens: 20, output_tokens: 10 },
    };
    if (!body.stream) return send(200, message);
    response.writeHead(200, { "Content-Type": "text/event-stream" });
    for (const event of events(message)) response.write(`event: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`);
    return response.end();
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return {
    requests,
    settings: { ANTHROPIC_API_KEY: OPERATOR_KEY, ANTHROPIC_BASE_URL: `http://127.0.0.1:${server.address().port}` },
    close: () => server.close().closeAllConnections(),
  };
}

// An operator's tools, on loopback: a real Prometheus, and a receiver of OTLP traces.
import assert from "node:assert/strict";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import protobuf from "protobufjs";
import { Command, freePort, root, until } from "./processes.mjs";
import { condaProgram } from "./programs.mjs";

/** Scrapes the ports, which are given by the names of their jobs, and evaluates the project's alert rules. */
export async function startPrometheus(folder, ports) {
  const config = {
    global: { scrape_interval: "3s", scrape_timeout: "3s" },
    rule_files: [join(root, "deploy/alerts.yml")],
    scrape_configs: Object.entries(ports).map(([job_name, port]) => ({
      job_name,
      static_configs: [{ targets: [`127.0.0.1:${port}`] }],
    })),
  };
  writeFileSync(join(folder, "prometheus.yml"), JSON.stringify(config));
  const address = `127.0.0.1:${await freePort()}`;
  const command = new Command([condaProgram("prometheus"), `--web.listen-address=${address}`], {}, folder);
  await command.prints("Server is ready");
  const ask = async (path) => {
    const answer = await (await fetch(`http://${address}/api/v1/${path}`)).json();
    assert.equal(answer.status, "success", answer.error);
    return answer.data;
  };
  const query = async (promql) => (await ask(`query?query=${encodeURIComponent(promql)}`)).result;
  return {
    command,
    ask,
    query,
    shows: (promql) => until(`Prometheus shows ${promql}`, async () => (await query(promql)).length > 0, 60),
  };
}

// The fields of OTLP's export request that the tests read, by their numbers in its specification.
const Export = protobuf
  .parse(
    `syntax = "proto3";
    message Export { repeated Process processes = 1; }
    message Process { Resource resource = 1; repeated Scope scopes = 2; }
    message Resource { repeated Attribute attributes = 1; }
    message Scope { repeated Span spans = 2; }
    message Span { bytes trace = 1; bytes id = 2; bytes parent = 4; string name = 5; repeated Attribute attributes = 9; }
    message Attribute { string key = 1; Value value = 2; }
    message Value { string text = 1; int64 number = 3; }`,
  )
  .root.lookupType("Export");

const hex = (bytes) => Buffer.from(bytes).toString("hex");
const flatten = (attributes) => Object.fromEntries(attributes.map(({ key, value }) => [key, value.text || Number(value.number)]));

/** Takes spans from those who send `key` as x-api-key. Each has its own and its process's attributes as members. */
export async function startCollector(key) {
  const spans = [];
  const server = createServer(async (request, response) => {
    const body = await buffer(request);
    const { url, headers } = request;
    if (headers["x-api-key"] !== key) return response.writeHead(401).end();
    if (url !== "/v1/traces" || headers["content-type"] !== "application/x-protobuf") return response.writeHead(404).end();
    for (const { resource, scopes } of Export.decode(body).processes) {
      for (const { trace, id, parent, name, attributes } of scopes.flatMap((scope) => scope.spans)) {
        const ids = { trace: hex(trace), id: hex(id), parent: hex(parent) };
        spans.push({ ...ids, name, ...flatten(resource.attributes), ...flatten(attributes) });
      }
    }
    return response.writeHead(200, { "Content-Type": "application/x-protobuf" }).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { spans, url: `http://127.0.0.1:${server.address().port}`, close: () => server.close().closeAllConnections() };
}

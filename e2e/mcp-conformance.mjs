// Runs the MCP conformance suite against an instance.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, readdirSync } from "node:fs";
import { createServer, request } from "node:http";
import { join } from "node:path";
import { Command, root } from "./support/processes.mjs";

const SUITE = join(root, "node_modules/@modelcontextprotocol/conformance/dist/index.js");

/** The suite cannot send a credential, so this adds one and changes nothing else, not even the Host header. */
export async function proxyWithKey(target, key) {
  const server = createServer((incoming, outgoing) => {
    const headers = [...incoming.rawHeaders, "Authorization", `Bearer ${key}`];
    const options = { host: "127.0.0.1", port: new URL(target).port, path: "/api/mcp", method: incoming.method, headers };
    const forwarded = request({ ...options, agent: false }, (answer) => {
      answer.pipe(outgoing.writeHead(answer.statusCode, answer.rawHeaders));
    });
    incoming.pipe(forwarded.on("error", () => outgoing.destroy()));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { url: `http://127.0.0.1:${server.address().port}/api/mcp`, close: () => server.close().closeAllConnections() };
}

/** Runs every server scenario of a revision, and gives each one's checks by its name. */
export async function runSuite(url, revision, folder) {
  const find = ["-c", "root=$PWD; . bin/lib/build.sh; . bin/lib/conda.sh; recent_node"];
  const node = execFileSync("bash", find, { cwd: root, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }).trim();
  const results = join(folder, revision);
  const line = [node, SUITE, "server", "--url", url, "--suite", "all", "--spec-version", revision, "-o", results];
  // It ends with an error whatever we do, since some scenarios need its own test tools.
  await new Command(line).closed;
  return new Map(
    readdirSync(results).map((name) => [
      name.replace(/^server-(.*)-\d{4}-\d\d-\d\dT.*$/, "$1"),
      JSON.parse(readFileSync(join(results, name, "checks.json"), "utf8")),
    ]),
  );
}

/** Reads the manual's lists: the scenarios that pass, those that do not apply, and patterns for those that need the suite's own tools. */
export function documentedScenarios() {
  const manual = readFileSync(join(root, "docs/mcp.md"), "utf8");
  const namesIn = (row) => [...manual.match(new RegExp(`^\\| ${row}.*`, "gm")).join().matchAll(/`([a-z0-9*-]+)`/g)];
  return {
    passing: namesIn("Pass").map((name) => name[1]),
    skipped: namesIn("Skipped").map((name) => name[1]),
    needingFixtures: namesIn("Need").map((name) => new RegExp(`^${name[1].replace("*", ".*")}$`)),
  };
}

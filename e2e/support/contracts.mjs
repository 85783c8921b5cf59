// Compiles the test contracts, once for each state of their sources, and finds anvil.
// Run as a program, it prints both as JSON, for the JUnit tests.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { root } from "./processes.mjs";

const require = createRequire(import.meta.url);

/** The binary itself, as the package's wrapper would leave it running when killed. */
export const anvilPath = require.resolve(
  `@foundry-rs/anvil-${process.platform}-${process.arch === "x64" ? "amd64" : process.arch}/bin/anvil`,
);

function compile(input) {
  const output = JSON.parse(require("solc").compile(input));
  const errors = (output.errors ?? []).filter(({ severity }) => severity === "error");
  assert.equal(errors.length, 0, errors.map((error) => error.formattedMessage).join("\n"));
  const all = Object.values(output.contracts).flatMap(Object.entries);
  return Object.fromEntries(all.map(([name, { abi, evm }]) => [name, { abi, bytecode: `0x${evm.bytecode.object}` }]));
}

function compiled() {
  const folder = join(root, "e2e/chain/contracts");
  const sources = readdirSync(folder).map((name) => [name, { content: readFileSync(join(folder, name), "utf8") }]);
  const input = JSON.stringify({
    language: "Solidity",
    sources: Object.fromEntries(sources),
    settings: {
      // Feedback has more arguments than the older pipeline's stack can reach.
      viaIR: true,
      optimizer: { enabled: true },
      evmVersion: "cancun",
      outputSelection: { "*": { "*": ["abi", "evm.bytecode.object"] } },
    },
  });
  const checksum = createHash("sha256").update(require("solc/package.json").version).update(input).digest("hex");
  const file = join(root, "node_modules/.cache/contracts", `${checksum}.json`);
  if (!existsSync(file)) {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(`${file}.${process.pid}`, JSON.stringify(compile(input)));
    renameSync(`${file}.${process.pid}`, file);
  }
  return JSON.parse(readFileSync(file, "utf8"));
}

/** Each contract's `{ abi, bytecode }`, by its name. */
export const contracts = compiled();

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(JSON.stringify({ anvil: anvilPath, contracts }));

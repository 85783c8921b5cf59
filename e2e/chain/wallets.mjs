// Signing in and signing, judged by viem and by Node's own Ed25519.
import assert from "node:assert/strict";
import { generateKeyPairSync, randomUUID, sign } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { hashMessage, serializeErc6492Signature, sha256, toBytes, verifyMessage } from "viem";
import { generatePrivateKey, privateKeyToAccount } from "viem/accounts";
import { createSiweMessage, parseSiweMessage } from "viem/siwe";
import { json } from "../support/client.mjs";
import { Command } from "../support/processes.mjs";
import { chain, instance, provider } from "./world.mjs";

const newAccount = () => privateKeyToAccount(generatePrivateKey());

async function call(path, body, cookie = "") {
  const request = body === undefined ? {} : json(body);
  const response = await fetch(instance.url + path, { ...request, headers: { ...request.headers, cookie } });
  const text = await response.text();
  const answer = response.headers.get("Content-Type").startsWith("application/json") ? JSON.parse(text) : {};
  return { ...answer, status: response.status, text, cookie: response.headers.getSetCookie()[0]?.split(";")[0] };
}

async function proof(account, fields = {}) {
  const { nonce } = await call("/api/auth/siwe/nonce");
  const place = { domain: new URL(instance.url).host, uri: instance.url, chainId: chain.id };
  const message = createSiweMessage({ address: account.address, nonce, version: "1", ...place, ...fields });
  return { message, signature: await account.signMessage({ message }) };
}

const verify = async (body) => call("/api/auth/siwe/verify", await body);

function refused(answer, status, reason) {
  assert.equal(answer.status, status, answer.text);
  assert.match(answer.error, reason);
  assert.equal(answer.cookie, undefined);
}

/** Gives an agent of a new wallet's workspace, and a way to call as its owner. */
async function newAgent() {
  const { cookie } = await verify(proof(newAccount()));
  const ask = (path, body) => call(path, body, cookie);
  const { id } = await ask("/api/agents", { name: "Signer" });
  return { id, ask, own: (await ask(`/api/agents/${id}/wallet`)).signing_address };
}

function base58(bytes) {
  let digits = "";
  for (let rest = BigInt(`0x${bytes.toString("hex")}`); rest > 0n; rest /= 58n) {
    digits = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz"[Number(rest % 58n)] + digits;
  }
  return "1".repeat(bytes.findIndex((byte) => byte !== 0)) + digits;
}

describe("wallets", () => {
  it("signs viem in to one account, with the least and the most that a message may hold", async () => {
    const account = newAccount();
    const first = await verify(proof(account));
    assert.equal((await call("/api/auth/me", undefined, first.cookie)).user.wallet_address, account.address);
    const everything = {
      scheme: "http",
      chainId: 1,
      statement: "I accept the terms at https://example.com/terms?v=2#top.",
      expirationTime: new Date(Date.now() + 600_000),
      notBefore: new Date(Date.now() - 600_000),
      requestId: "request-1",
      resources: ["ipfs://bafy/file.json", "urn:recap:e30"],
    };
    assert.equal((await verify(proof(account, everything))).user.id, first.user.id);

    const { message } = await call("/api/auth/siwe", { address: account.address.toLowerCase() });
    const timeless = (text) => text.replaceAll(".000Z", "Z");
    assert.equal(timeless(createSiweMessage(parseSiweMessage(message))), message);
  });

  it("refuses a replayed nonce and a foreign domain", async () => {
    const once = await proof(newAccount());
    assert.equal((await verify(once)).status, 200);
    refused(await verify(once), 401, /used already/);
    refused(await verify(proof(newAccount(), { domain: "evil.example" })), 401, /another domain/);
  });

  it("asks a contract wallet whether its owner signed", async () => {
    const owner = newAccount();
    const { address } = await chain.deploy("Wallet", owner.address);
    assert.equal((await verify(proof(owner, { address }))).user.wallet_address, address);
    refused(await verify(proof(newAccount(), { address })), 401, /signature is not that of/);

    const early = await proof(owner, { address: newAccount().address });
    const signature = serializeErc6492Signature({ address, data: "0x1234", signature: early.signature });
    refused(await verify({ ...early, signature }), 400, /not deployed yet/);
  });

  it("says when the provider fails a contract wallet, whose proof then still works, and lets keys in meanwhile", async (t) => {
    const owner = newAccount();
    const { address } = await chain.deploy("Wallet", owner.address);
    const signed = await proof(owner, { address });
    const mend = () => (provider.gate = () => {});
    t.after(mend);
    provider.gate = ({ params }) => JSON.stringify(params).toLowerCase().includes(address.toLowerCase()) && Promise.reject();
    const failed = await verify(signed);
    assert.deepEqual([failed.status, failed.code, failed.cookie], [502, "CHAIN_ERROR", undefined]);
    assert.ok(!failed.text.includes(provider.url));
    assert.equal((await verify(proof(owner))).user.wallet_address, owner.address);

    mend();
    assert.equal((await verify(signed)).user.wallet_address, address);
  });

  it("signs a Solana key in", async () => {
    const { publicKey, privateKey } = generateKeyPairSync("ed25519");
    const address = base58(Buffer.from(publicKey.export({ format: "jwk" }).x, "base64url"));
    const { nonce, domain } = await call("/api/auth/siws", {});
    const message = `${domain} wants you to sign in with your Solana account:\n${address}\n\nNonce: ${nonce}`;
    const body = { message, signature: base58(sign(null, Buffer.from(message), privateKey)) };
    assert.equal((await call("/api/auth/siws/verify", body)).user.wallet_address, address);
    refused(await call("/api/auth/siws/verify", body), 401, /used already/);
  });

  it("signs text and bytes with an agent's own key", async () => {
    const { id, ask, own } = await newAgent();
    for (const [body, message] of [
      [{ message: "Grüße 👋" }, "Grüße 👋"],
      [{ message: "0x00ff", encoding: "hex" }, { raw: "0x00ff" }],
    ]) {
      const { signature, message_hash } = await ask(`/api/agents/${id}/sign`, body);
      assert.ok(await verifyMessage({ address: own, message, signature }));
      assert.equal(message_hash, hashMessage(message));
    }
  });

  it("logs what a linked wallet and the agent itself sign", async () => {
    const { id, ask, own } = await newAgent();
    const wallet = newAccount();
    const consent = await ask(`/api/agents/${id}/wallet/message?address=${wallet.address}`);
    const link = { address: wallet.address, signature: await wallet.signMessage({ message: consent.message }) };
    assert.equal((await ask(`/api/agents/${id}/wallet`, link)).ok, true);

    // What Java and JavaScript write differently by default.
    const numbers = [0.1, -2.5, 1e-6, 1e-7, 1.5e-9, 12345678.9, 2 ** 53, 1e20, 1e21, 1.25e300, 0.1 + 0.2];
    const payload = { z: 'é 👋 "/\\ \u001f\u007f\u2028\n', a: numbers, 7: { deep: [null, true, {}] } };
    const salt = randomUUID();
    const hash = sha256(toBytes(`${salt}\n\n${JSON.stringify(payload)}`)).slice(2);
    const message = `Maquette action\nAgent: ${id}\nType: note\nSkill: \nPayload: ${hash}`;
    const action = { agent_id: id, type: "note", payload, salt, signature: await wallet.signMessage({ message }) };
    const logged = await ask("/api/agent-actions", action);
    assert.equal(logged.status, 201, logged.text);
    await ask("/api/chat", { agent_id: id, messages: [{ role: "user", content: "Who are you?" }] });

    const { actions } = await ask(`/api/agent-actions?agent_id=${id}`);
    assert.deepEqual(actions.map((each) => [each.type, each.signer_address]), [["speak", own], ["note", wallet.address]]);
    assert.deepEqual(actions[1].payload, payload);
    for (const { signer_address: address, signed_message, signature, payload_hash } of actions) {
      assert.ok(signed_message.endsWith(payload_hash));
      assert.ok(await verifyMessage({ address, message: signed_message, signature }));
    }

    const file = join(instance.folder, "signed.ndjson");
    writeFileSync(file, (await ask(`/api/agent-actions/export?agent_id=${id}`)).text);
    const report = await new Command(["bin/maquette", "verify-log", file]).ends();
    assert.match(report, new RegExp(`^1 signed by ${wallet.address}\n1 signed by ${own}$`, "m"));
  });
});

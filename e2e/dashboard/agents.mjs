import assert from "node:assert/strict";
import { before, describe, test } from "node:test";
import { zipSync } from "three/addons/libs/fflate.module.js";
import { audit, drop, go, settled, spare3D } from "../support/dashboard.mjs";
import { button, confirm, downloaded, field, heading, here, inDialog, link, save, shows, snippet } from "./steps.mjs";
import { MARKUP, brain, newMember, page, read, refused, site } from "./user.mjs";

describe("an agent", () => {
  let agentPath;
  const stored = (more = "") => read(agentPath.replace("dashboard", "api") + more);

  before(async () => {
    await newMember();
    await page.goto("/dashboard/agents");
  });

  test("is made, talked to, taught and fenced in", async () => {
    await audit(page, "agents-empty");
    await button("New agent").click();
    await field("Name").fill("Guide");
    await button("Change the avatar").click();
    await audit(page, "avatar-picker");
    await inDialog("Aria").click();
    await audit(page, "agent-new");
    await inDialog("Create agent").click();
    await heading("Identity");
    agentPath = here();
    await field("Instructions").fill("Answer like a pirate.");
    await settled(page);
    await spare3D(page);
    await save();

    const chat = page.getByRole("region", { name: "Chat" });
    await chat.getByRole("textbox").fill(MARKUP);
    await chat.getByRole("textbox").press("Enter");
    await chat.getByText(`You said: ${MARKUP}`).first().waitFor();
    assert.match(JSON.stringify(brain.requests.at(-1).system), /Answer like a pirate/);
    await audit(page, "agent");

    await link("Live").click();
    await page.getByText("Every page, widget and overlay").locator("..").getByText("Live", { exact: true }).waitFor();
    await field("Emotion").selectOption("happy");
    await field("Turn the head").fill("20");
    await field("Words").fill("Ahoy, and welcome aboard!");
    await button("Show as a bubble").click();
    await page.locator("agent-3d").getByText("Ahoy, and welcome aboard!").waitFor();
    const { emotion, head } = await stored("/state");
    assert.deepEqual({ emotion, head }, { emotion: "happy", head: { yaw: 20, pitch: 0 } });
    await button("Make a private link").click();
    assert.ok((await fetch(await snippet("Overlay URL"))).ok);
    await audit(page, "agent-live");

    await link("Memory").click();
    for (const fact of ["The shop opens at nine on weekdays.", MARKUP]) {
      await button("Add a memory").click();
      await field("What to remember").fill(fact);
      await inDialog("Save").click();
      await page.getByRole("listitem").getByText(fact).waitFor();
    }
    await audit(page, "agent-memory");
    await page.getByRole("searchbox").fill("opening hours");
    await shows("% match");
    assert.match(await page.getByRole("listitem").first().textContent(), /opens at nine/);

    await link("Skills").click();
    await button("Install").click();
    await field("SKILL.md").fill("---\nname: hours\ndescription: Knows when we are open\n---\nWe open at nine.");
    await inDialog("Install").click();
    await heading("hours");
    await audit(page, "agent-skills");

    await link("Embed policy").click();
    await field("Only these sites").check();
    await field("Allowed sites").fill("example.com\n*.example.org");
    await save();
    await audit(page, "agent-embed");
    const policy = await stored("/embed-policy");
    assert.deepEqual(policy.origins, { mode: "allowlist", hosts: ["example.com", "*.example.org"] });

    await link("Identity").click();
    await heading("No chain is set up");
    await heading("Its own key");
    await link("Action log").click();
    await button("Details of action 1").waitFor();
    await audit(page, "agent-actions");
    await link("Conversations").click();
    await audit(page, "agent-conversations");
    await button("Read").click();
    await page.getByRole("dialog").getByText(`You said: ${MARKUP}`).waitFor();
    await audit(page, "agent-transcript");
    await page.keyboard.press("Escape");
    await confirm("Delete this conversation", "Delete");
    await heading("No conversations yet");
  });

  test("has its memories edited, exported, forgotten and imported", async () => {
    await link("Memory").click();
    const entry = page.getByRole("listitem").filter({ hasText: "opens at" });
    await entry.getByRole("button", { name: "Edit this memory" }).click();
    await field("What to remember").fill("The shop opens at ten.");
    await field("About").fill("ada");
    await audit(page, "memory-edit");
    await inDialog("Save").click();
    await shows("About ada");
    const exported = await downloaded(button("Export"));

    await entry.getByRole("button", { name: "Forget this memory" }).click();
    await inDialog("Forget").click();
    await entry.waitFor({ state: "detached" });
    await button("Import").click();
    await drop(page.getByText("Drop files here"), "memories.zip", exported);
    await entry.getByText("The shop opens at ten.").waitFor();
  });

  test("hands over and erases what it keeps about one person", async () => {
    await link("Privacy").click();
    await field("End user").fill("ada");
    await button("Look up").click();
    await heading("ada");
    await audit(page, "agent-privacy");
    const { memories } = JSON.parse(await downloaded(button("Export")));
    assert.deepEqual(
      memories.map(({ content }) => content),
      ["The shop opens at ten."],
    );

    await confirm("Erase ada", "Erase");
    await heading("Nothing is kept");
    const left = await read(`/api/agent-memory?agent_id=${agentPath.split("/").at(-1)}`);
    assert.deepEqual(
      left.memories.map(({ content }) => content),
      [MARKUP],
    );
  });

  test("takes a skill from a ZIP, and from a URL once its source is trusted", async () => {
    const skill = (name) =>
      zipSync({ "SKILL.md": Buffer.from(`---\nname: ${name}\ndescription: A test\n---\nBe kind.`) });
    await link("Skills").click();
    await button("Install").click();
    await field("Upload a ZIP").check();
    await drop(page.getByText("Drop a ZIP here"), "kind.zip", skill("kind"));
    await shows("kind.zip");
    await inDialog("Install").click();
    await heading("kind");

    await field("Trusted sources").selectOption("whitelist");
    await field("Allowed URLs").fill(`${site.origin}/skills/`);
    await save();
    await button("Install").click();
    await field("From a URL").check();
    await field("Address of the ZIP or folder").fill(site.put("/skills/far.zip", skill("far")));
    await inDialog("Install").click();
    await heading("far");
    await confirm("Remove kind", "Remove");
    await button("Remove kind").waitFor({ state: "detached" });
    assert.deepEqual((await stored("/skills")).skills.map(({ name }) => name).sort(), ["far", "hours"]);
  });

  test("is saved after its own changes, but never over those of someone else", async () => {
    await link("Editor").click();
    await field("Description").fill("First");
    await save();
    await field("Description").fill("Mine");
    await page.request.patch(agentPath.replace("dashboard", "api"), { data: { description: "Theirs" } });
    await button("Save").click();
    await shows("Someone else has changed this");
    refused(412);
    assert.equal(await field("Description").inputValue(), "Mine");

    page.removeAllListeners("dialog");
    await Promise.all([
      page.waitForEvent("dialog").then((asked) => asked.dismiss()),
      page.evaluate(() => history.back()),
    ]);
    await page.waitForURL(agentPath);
    assert.equal(await field("Description").inputValue(), "Mine");
    page.on("dialog", (asked) => asked.accept());
    await link("Agents").first().click();
    await audit(page, "agents");
  });

  test("shows in the usage, and is deleted", async () => {
    await link("Usage").click();
    await shows("1 call in 30 days");
    await field("Tokens").check();
    await shows("30 tokens in 30 days");
    await audit(page, "usage");

    await go(page, agentPath);
    await confirm("Delete Guide", "Delete");
    await heading("No agents yet");
  });
});

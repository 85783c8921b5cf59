// What a user finds and does on the shared page.
import { readFile } from "node:fs/promises";
import { page } from "./user.mjs";

export const button = (name) => page.getByRole("button", { name, exact: true });
export const link = (name) => page.getByRole("link", { name, exact: true });
export const field = (name) => page.getByLabel(name, { exact: true });
export const heading = (name) => page.getByRole("heading", { name, exact: true }).first().waitFor();
export const shows = (text) => page.getByText(text).first().waitFor();
export const inDialog = (name) => page.getByRole("dialog").getByRole("button", { name, exact: true });
export const snippet = (name) => page.getByRole("group", { name, exact: true }).locator("pre").textContent();
export const here = () => new URL(page.url()).pathname;

export async function save() {
  await button("Save").click();
  await page.getByText("Unsaved changes").waitFor({ state: "detached" });
}

/** Presses a button that asks first, and agrees. */
export async function confirm(name, verb) {
  await button(name).click();
  await inDialog(verb).click();
}

/** Presses something, and gives the bytes of the file that it saves. */
export async function downloaded(target) {
  const [download] = await Promise.all([page.waitForEvent("download"), target.click()]);
  return readFile(await download.path());
}

// What a user does in a browser: the system's Chromium.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { chromium } from "playwright-core";

const FIND = "command -v chromium || command -v chromium-browser || command -v google-chrome";

/** WebGL on the engine's own driver, which takes a fraction of SwiftShader's time. Without it Chromium falls back. */
export const ON_MESA = process.platform === "linux" && {
  args: ["--use-gl=angle", "--use-angle=gl-egl", "--ignore-gpu-blocklist", "--enable-gpu"],
  env: { ...process.env, EGL_PLATFORM: "surfaceless" },
};

export function launchChromium(options = {}) {
  const found = execFileSync("sh", ["-c", `${FIND} || echo /Applications/Chromium.app/Contents/MacOS/Chromium`]);
  return chromium.launch({ executablePath: found.toString().trim(), ...options });
}

/** The loopback address at which a native app waits for its code. */
export async function callbackListener() {
  const server = createServer((request, response) => response.end("You can close this tab."));
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}/callback`,
    close: () => server.close().closeAllConnections(),
  };
}

/** Fills in the sign-in page and presses a button. */
export async function signInOn(page, { email, password }, button = "Sign in") {
  await page.getByLabel("Email").fill(email);
  await page.getByLabel("Password").fill(password);
  await page.getByRole("button", { name: button }).click();
}

/** Answers the consent page, and gives the URL at which the browser arrives. */
export async function answerOn(page, button = "Allow") {
  await page.getByRole("button", { name: button }).click();
  await page.waitForURL((url) => url.pathname !== "/oauth/authorize");
  return new URL(page.url());
}

/** Opens an authorization URL in a fresh profile, signs in and allows. Gives the redirect's URL, with its code. */
export async function consent(browser, authorizeUrl, account) {
  const page = await browser.newPage();
  try {
    await page.goto(String(authorizeUrl));
    await signInOn(page, account);
    return await answerOn(page);
  } finally {
    await page.close();
  }
}

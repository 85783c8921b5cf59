import { call } from "./api.mjs";

const token = new URLSearchParams(location.search).get("token");
const post = (path, body) => call("POST", path, body);

/** Takes a form over, if this page has it, and reports what `submit` returns or throws. */
function handle(id, submit) {
  const form = document.getElementById(id);
  if (!form) {
    return;
  }
  const output = form.querySelector("output");
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    form.inert = true;
    try {
      output.textContent = await submit(Object.fromEntries(new FormData(form)), event.submitter?.name);
      form.className = "card done";
    } catch (error) {
      output.textContent = error.message;
    } finally {
      form.inert = false;
    }
  });
}

handle("join", async (fields, button) => {
  if (button === "login") {
    await post("/api/auth/login", fields);
    const workspace = await post("/api/invitations/accept", { token });
    location.replace(`/dashboard?workspace=${workspace.id}`);
    return `You have joined ${workspace.name} as ${workspace.role}.`;
  }
  const { user } = await post("/api/auth/register", { ...fields, token });
  // The account has a workspace of its own, and then the one that invited it, unless it is the very first.
  const [, joined] = (await call("GET", "/api/workspaces")).workspaces;
  location.replace(joined ? `/dashboard?workspace=${joined.id}` : "/dashboard/start");
  return `Welcome, ${user.display_name}.`;
});

// The page that asked for the sign-in shows what comes next.
handle("sign-in", async (fields, button) => {
  await post(button === "register" ? "/api/auth/register" : "/api/auth/login", fields);
  location.replace(location.pathname + location.search);
  return "Signed in.";
});

// The dashboard's own sign-in speaks to wallets, and then comes back here.
document
  .getElementById("by-wallet")
  ?.setAttribute(
    "href",
    document.getElementById("join")
      ? `/register${location.search}`
      : `/login?${new URLSearchParams({ next: location.pathname + location.search })}`,
  );

document.getElementById("switch-account")?.addEventListener("click", async (event) => {
  event.preventDefault();
  await post("/api/auth/logout", {});
  location.replace(location.pathname + location.search);
});

// A redirect to an app's own scheme leaves this page on the screen.
document.getElementById("consent")?.addEventListener("submit", ({ target: form }) => {
  setTimeout(() => {
    form.querySelector("output").textContent = "Your answer is on its way to the app. You can then close this tab.";
  }, 1500);
});

document.getElementById(token ? "reset" : "forgot")?.removeAttribute("hidden");

if (token) {
  handle("reset", async (fields) => {
    await post("/api/auth/reset-password", { ...fields, token });
    return "Your password is set. Sign in with it.";
  });
} else {
  handle("forgot", async (fields) => {
    await post("/api/auth/forgot-password", fields);
    return "If that address has an account, the link is on its way.";
  });
}

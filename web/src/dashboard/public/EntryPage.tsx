import { Wallet } from "lucide";
import { useLocation } from "preact-iso";
import { useEffect } from "preact/hooks";
import { Redirect } from "../shell/Redirect";
import { api, explain } from "../state/api";
import { useAction, useDraft } from "../state/hooks";
import { enterWorkspace, loadSession, user, workspaces } from "../state/session";
import { useConfig } from "../state/shared";
import { ActionButton, Button } from "../ui/Button";
import { Text } from "../ui/fields";
import { Form } from "../ui/Form";
import { Notice } from "../ui/Notice";
import { useTitle } from "../ui/Page";
import { proveWallet } from "../wallets/proof";

/** Only our own pages may follow a sign-in: the app's, and those of the server that send wallets here. */
const IN_APP = /^\/(dashboard|gallery|discover|app)\b/;
const ON_SERVER = /^\/(oauth\/authorize\?|connected-apps$)/;

/** The invitation that a sign-in has used. It is kept outside the page, which starts afresh for a member. */
let spent: string | undefined;

/** Signs in at /login, and makes an account at /register. */
export function EntryPage() {
  const { path, query } = useLocation();
  const registering = path === "/register";
  const title = registering ? "Create your account" : "Sign in to Maquette";
  useTitle(title);
  const config = useConfig().data;
  const { values, bind } = useDraft({ name: "", email: "", password: "" });
  const wallet = useAction(true);

  const token = registering ? query.token : undefined;
  const next = [IN_APP, ON_SERVER].some((ours) => ours.test(query.next ?? "")) ? query.next : undefined;
  if (user.value) {
    if (token && token !== spent) return <Invitation token={token} />;
    const joined = token && workspaces.value.length > 1;
    if (next && ON_SERVER.test(next)) return <Leave to={next} />;
    return <Redirect to={next ?? (registering && !joined ? "/dashboard/start" : "/dashboard")} />;
  }

  const newcomer = { display_name: values.name.trim() || undefined, token };

  async function arrive() {
    spent = token;
    await loadSession();
    if (token) enterWorkspace(workspaces.value.at(-1)?.id);
    if (!user.value) {
      throw new Error(`The browser did not keep the cookie. Allow cookies, and open ${config?.public_url}.`);
    }
  }

  async function enter() {
    const credentials = { email: values.email, password: values.password };
    await (registering ? api.register({ body: { ...credentials, ...newcomer } }) : api.login({ body: credentials }));
    await arrive();
  }

  async function enterByWallet() {
    const proof = await proveWallet();
    if (!proof) return;
    const body = { ...proof.body, ...newcomer };
    await (proof.kind === "solana" ? api.verifySiws({ body }) : api.verifySiwe({ body }));
    await arrive();
  }

  const other = (to: string) => (next ? `${to}?next=${encodeURIComponent(next)}` : to);
  const closed = config?.signup === "invite" && !query.token;
  return (
    <div class="card entry stack loose">
      <div class="stack tight">
        <h1>{title}</h1>
        <p class="soft">{registering ? "Your first avatar is a minute away." : "Welcome back."}</p>
      </div>
      {registering && closed ? (
        <Notice>
          Accounts here are by invitation. Ask a member for a link. The link for the very first account is in the
          server's log.
        </Notice>
      ) : (
        <Form wide verb={registering ? "Create account" : "Sign in"} action={enter}>
          {registering && (
            <Text label="Name" autocomplete="name" maxLength={100} placeholder="Optional" {...bind("name")} />
          )}
          <Text label="Email" type="email" autocomplete="username" required {...bind("email")} />
          <Text
            label="Password"
            type="password"
            required
            {...(registering
              ? { autocomplete: "new-password", minLength: 8, hint: "Eight characters or more." }
              : { autocomplete: "current-password" })}
            {...bind("password")}
          />
        </Form>
      )}
      {!(registering && closed) && (
        <div class="stack">
          <p class="or">or</p>
          {wallet.error !== undefined && <Notice tone="bad">{explain(wallet.error)}</Notice>}
          <Button look="large" icon={Wallet} busy={wallet.busy} onClick={() => void wallet.run(enterByWallet)}>
            Continue with a wallet
          </Button>
        </div>
      )}
      <p class="row apart small">
        {registering ? (
          <span class="soft">
            Have an account? <a href={other("/login")}>Sign in</a>
          </span>
        ) : (
          <a href="/reset-password">Forgot your password?</a>
        )}
        {!registering && !closed && <a href={other("/register")}>Create an account</a>}
      </p>
    </div>
  );
}

function Leave({ to }: { to: string }) {
  useEffect(() => location.replace(to), []);
  return null;
}

/** An invitation, for someone who is signed in already. */
function Invitation({ token }: { token: string }) {
  const { route } = useLocation();
  async function accept() {
    await loadSession((await api.acceptInvitation({ body: { token } })).id);
    route("/dashboard", true);
  }
  return (
    <div class="card entry stack loose">
      <div class="stack tight">
        <h1>You are invited</h1>
        <p class="soft">
          You are signed in as <bdi>{user.value?.display_name}</bdi>.
        </p>
      </div>
      <div class="stack tight">
        <ActionButton look="primary large" action={accept}>
          Accept the invitation
        </ActionButton>
        <ActionButton look="quiet" action={() => api.logout().then(() => location.reload())}>
          Use another account
        </ActionButton>
      </div>
    </div>
  );
}

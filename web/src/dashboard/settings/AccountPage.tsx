import { LogOut } from "lucide";
import { api } from "../state/api";
import { useDraft } from "../state/hooks";
import { theme, THEMES } from "../state/preferences";
import { signOut, user } from "../state/session";
import { ActionButton } from "../ui/Button";
import { Segments, Text } from "../ui/fields";
import { Form } from "../ui/Form";
import { Card, Page } from "../ui/Page";
import { toast } from "../ui/toast";
import { WalletsCard } from "./WalletsCard";

export function AccountPage() {
  const profile = useDraft({ display_name: user.value?.display_name ?? "" });
  async function rename() {
    user.value = (await api.updateMe({ body: profile.values })).user;
    profile.reset();
    toast("Saved.");
  }
  return (
    <Page title="Account" lead={user.value?.email ?? "You sign in with a wallet."}>
      <div class="stack">
        <Card title="Profile">
          <Form verb="Save" action={rename} dirty={profile.dirty}>
            <Text label="Name" required maxLength={100} autocomplete="name" {...profile.bind("display_name")} />
          </Form>
        </Card>
        {user.value?.email ? <PasswordCard email={user.value.email} /> : <EmailCard />}
        <WalletsCard />
        <Card
          title="Theme"
          lead="For this browser."
          actions={
            <Segments
              bare
              label="Theme"
              options={THEMES}
              value={theme.value}
              onChange={(name) => (theme.value = name)}
            />
          }
        />
        <Card
          title="Sessions"
          lead="Sign out of every browser, this one included."
          actions={
            <ActionButton icon={LogOut} action={() => signOut(true)}>
              Sign out everywhere
            </ActionButton>
          }
        />
      </div>
    </Page>
  );
}

function PasswordCard({ email }: { email: string }) {
  const password = useDraft({ current_password: "", new_password: "" });
  async function changePassword() {
    await api.changePassword({ body: password.values });
    password.reset();
    toast("Your password is changed, and your other sessions have ended.");
  }
  return (
    <Card title="Password" lead="API keys outlive a change of password. After a break-in, revoke them too.">
      <Form verb="Change password" action={changePassword}>
        <input hidden readOnly autocomplete="username" value={email} />
        <div class="columns">
          <Text
            label="Current password"
            type="password"
            required
            autocomplete="current-password"
            {...password.bind("current_password")}
          />
          <Text
            label="New password"
            type="password"
            required
            minLength={8}
            autocomplete="new-password"
            {...password.bind("new_password")}
          />
        </div>
      </Form>
    </Card>
  );
}

function EmailCard() {
  const { values, bind } = useDraft({ email: "", password: "" });
  async function add() {
    user.value = (await api.addEmail({ body: values })).user;
    toast("You can now sign in with that email too.");
  }
  return (
    <Card title="Email and password" lead="A second way in, should you lose your wallet.">
      <Form verb="Add email" action={add}>
        <div class="columns">
          <Text label="Email" type="email" required autocomplete="username" {...bind("email")} />
          <Text
            label="Password"
            type="password"
            required
            minLength={8}
            autocomplete="new-password"
            placeholder="Eight characters or more"
            {...bind("password")}
          />
        </div>
      </Form>
    </Card>
  );
}

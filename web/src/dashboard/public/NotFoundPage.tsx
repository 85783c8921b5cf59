import { Lock, SearchX } from "lucide";
import { LinkButton } from "../ui/Button";
import { Empty } from "../ui/Load";
import { Page } from "../ui/Page";

export function NotFoundPage() {
  return (
    <Page title="Page not found">
      <Empty
        icon={SearchX}
        title="There is nothing at this address"
        action={<LinkButton href="/">Go to the start</LinkButton>}
      >
        The link may be old, or mistyped.
      </Empty>
    </Page>
  );
}

export function ForAdminsPage() {
  return (
    <Page title="For admins">
      <Empty icon={Lock} title="Your role does not include this page">
        An admin or owner of this workspace can open it, or change your role.
      </Empty>
    </Page>
  );
}

import type { AgentTabProps } from "../agents/manifest";
import { AgentWallet } from "./AgentWallet";
import { Registrations } from "./Registrations";

export function IdentityTab({ agent }: AgentTabProps) {
  return (
    <div class="stack">
      <Registrations agent={agent} />
      <AgentWallet id={agent.id} />
    </div>
  );
}

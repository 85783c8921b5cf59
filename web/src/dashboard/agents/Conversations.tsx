import type { Schemas } from "@maquette/sdk";
import { MessagesSquare } from "lucide";
import { Fragment } from "preact";
import { api } from "../state/api";
import { useResource } from "../state/resource";
import { atLeast } from "../state/session";
import { Button } from "../ui/Button";
import { Table, Time } from "../ui/data";
import { openDialog, RemoveButton } from "../ui/Dialog";
import { Listing, useList } from "../ui/Listing";
import { Empty, Load } from "../ui/Load";
import type { AgentTabProps } from "./manifest";
import { recordsPath } from "./PrivacyTab";

export function Conversations({ agent }: AgentTabProps) {
  const list = useList(["conversations", agent.id], 20, (query) =>
    api.listConversations({ query: { ...query, agent_id: agent.id } }),
  );
  const actions = ({ id }: Schemas["Conversation"]) => (
    <>
      <Button onClick={() => openDialog("Conversation", () => <Transcript id={id} />)}>Read</Button>{" "}
      {atLeast("editor") && (
        <RemoveButton
          name="this conversation"
          consequence="Its messages are deleted."
          action={() => api.deleteConversation({ id }).then(list.reload)}
        />
      )}
    </>
  );
  return (
    <Listing
      of={list}
      card
      empty={
        <Empty icon={MessagesSquare} title="No conversations yet">
          Every chat with this agent, yours and your visitors', is kept here.
        </Empty>
      }
    >
      {({ conversations }) => (
        <Table
          rows={conversations}
          columns={{
            With: (it) => (
              <>
                {it.subject ? <a href={recordsPath(agent.id, it.subject)}>{it.subject}</a> : "A member"}
                <small>{it.summary}</small>
              </>
            ),
            Messages: (it) => it.message_count,
            "Last message": (it) => <Time of={it.updated_at} />,
          }}
          actions={actions}
        />
      )}
    </Listing>
  );
}

function Transcript({ id }: { id: string }) {
  return (
    <Load of={useResource(["conversation", id], () => api.getConversation({ id }))}>
      {({ messages }) => (
        <div class="messages">
          {messages?.map(({ role, content, tool_calls: calls }, index) => (
            <Fragment key={index}>
              {content && (
                <p class={role === "user" ? "message user" : "message"} dir="auto">
                  <span class="unseen">{role}: </span>
                  {content}
                </p>
              )}
              {calls.map((call) => (
                <p key={call.id} class="message tool">
                  Used <code>{call.name}</code>
                </p>
              ))}
            </Fragment>
          ))}
        </div>
      )}
    </Load>
  );
}

import { ArrowRight, Blocks, Bot, Camera, type IconNode, Plug } from "lucide";
import { Redirect } from "../shell/Redirect";
import { api } from "../state/api";
import { user } from "../state/session";
import { STARTER, useConfig } from "../state/shared";
import { LinkButton } from "../ui/Button";
import { Emblem } from "../ui/Icon";
import { Card, useTitle } from "../ui/Page";
import { Snippet } from "../ui/Snippet";
import { asksForStillness, Stage } from "../ui/Stage";

const FEATURES: [IconNode, string, string][] = [
  [Camera, "Render from a URL", "Pose, expression, camera and light are parameters. Get a PNG, a GIF or an MP4."],
  [Bot, "Agents that remember", "Give an avatar instructions, a voice, skills and a memory for each visitor."],
  [Blocks, "Embed anywhere", "Five kinds of widget, each one iframe, with a preview card wherever it is shared."],
  [Plug, "Made for programs", "A REST API, a typed SDK, and an MCP server that assistants can sign in to."],
];

export function HomePage() {
  useTitle("Give your agent a body");
  const invited = useConfig().data?.signup === "invite";
  if (user.value) return <Redirect to="/dashboard" />;
  const picture = api.url("renderAvatar", { id: STARTER, format: "png", query: { pose: "wave", expression: "happy" } });
  return (
    <div class="stack">
      <section class="hero">
        <div class="stack loose">
          <h1>Give your agent a&nbsp;body.</h1>
          <p>
            Drop in a glTF, VRM or FBX avatar. Maquette checks it, renders it, lets it talk, and puts it on any page.
          </p>
          <div class="row">
            <LinkButton look="primary large" icon={ArrowRight} href={invited ? "/login" : "/register"}>
              {invited ? "Sign in" : "Get started"}
            </LinkButton>
            <LinkButton look="large" href="/app">
              View a file
            </LinkButton>
          </div>
        </div>
        <Stage
          avatar-id={STARTER}
          onReady={({ element, model }) => model && !asksForStillness() && void element.wave()}
        />
      </section>
      <ul class="columns features">
        {FEATURES.map(([icon, title, text]) => (
          <li key={title} class="card">
            <Emblem of={icon} />
            <h2>{title}</h2>
            <p>{text}</p>
          </li>
        ))}
      </ul>
      <Card>
        <Snippet label="Try it from a terminal, with no account" text={`curl -o wave.png '${picture}'`} />
      </Card>
    </div>
  );
}

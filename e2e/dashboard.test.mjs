// The dashboard in Chromium. The parts share one instance and one browser, and each can be run alone. Within a part,
// a test goes on where the one before left off.
import "./dashboard/visitor.mjs";
import "./dashboard/start.mjs";
import "./dashboard/avatars.mjs";
import "./dashboard/agents.mjs";
import "./dashboard/widgets.mjs";
import "./dashboard/webhooks.mjs";
import "./dashboard/workspace.mjs";

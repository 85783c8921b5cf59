// Live control and voice calls in Chromium. The parts share two replicas and one browser, and each can be run alone.
import "./live/motion.mjs";
import "./live/lips.mjs";
import "./live/calls.mjs";
// Last, as it ends by killing Redis.
import "./live/viewers.mjs";

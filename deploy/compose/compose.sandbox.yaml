# Lets bubblewrap make the namespaces of the engine's sandbox, which Docker's default profiles forbid.
services:
  worker:
    security_opt: ["seccomp=unconfined", "apparmor=unconfined", "systempaths=unconfined"]

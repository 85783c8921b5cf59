// Runs one call of a skill's handlers.js, in a worker of a frame that has no origin.
self.onmessage = ({ ports: [port] }) => {
  const waiting = [];
  const command =
    (name) =>
    (...args) =>
      new Promise((resolve, reject) =>
        port.postMessage({ command: name, args, ticket: waiting.push({ resolve, reject }) - 1 }),
      );
  const commands = (...names) => Object.fromEntries(names.map((name) => [name, command(name)]));

  async function load(url) {
    const response = await fetch(url);
    if (!response.ok) throw new Error(`${url} answered with status ${response.status}.`);
    return response;
  }

  async function loadGLB(url) {
    const bytes = await (await load(url)).arrayBuffer();
    const text = (from, to) => new TextDecoder().decode(bytes.slice(from, to));
    if (text(0, 4) !== "glTF" || text(16, 20) !== "JSON") throw new Error(`${url} is not a GLB, VRM or VRMA file.`);
    return { json: JSON.parse(text(20, 20 + new DataView(bytes).getUint32(12, true))), bytes };
  }

  port.onmessage = async ({ data }) => {
    if ("ticket" in data) {
      const { resolve, reject } = waiting[data.ticket];
      return data.error ? reject(new Error(data.error)) : resolve(data.value);
    }
    try {
      const module = await import(`data:text/javascript;charset=utf-8,${encodeURIComponent(data.code)}`);
      const call = (tool, args) => {
        const owner = [module.default, module].find((handlers) => typeof handlers?.[tool] === "function");
        if (!owner) throw new Error(`handlers.js has no function ${tool}.`);
        return owner[tool](args, context);
      };
      const viewer = commands("play", "wave", "lookAt", "setExpression", "expressEmotion");
      const context = {
        agentId: data.agentId,
        viewer: { ...viewer, playClipByName: viewer.play },
        ...commands("speak", "listen"),
        memory: commands("read", "write", "recall"),
        llm: commands("complete"),
        fetch: (...args) => fetch(...args),
        loadJSON: async (url) => (await load(url)).json(),
        loadGLB,
        loadClip: async (url) => command("learn")(new URL(url).pathname.split("/").pop(), (await loadGLB(url)).bytes),
        call,
      };
      port.postMessage({ json: JSON.stringify((await call(data.tool, data.args)) ?? null) });
    } catch (error) {
      port.postMessage({ error: String(error?.message ?? error) });
    }
  };
};

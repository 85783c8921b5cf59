// A worker that becomes the decoder whose blob its first message names. Its policy lets it reach nothing else.
self.addEventListener("message", ({ data }) => self.importScripts(data), { once: true });

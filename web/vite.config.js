import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { defineConfig } from "vite";

/** Writes a gzipped twin of each script, style sheet and decoder, which the server sends as it is. */
const precompress = {
  name: "precompress",
  writeBundle({ dir }, bundle) {
    for (const name of Object.keys(bundle).filter((file) => /^assets\/.*\.(js|css|wasm|svg)$/.test(file))) {
      writeFileSync(join(dir, `${name}.gz`), gzipSync(readFileSync(join(dir, name)), { level: 9 }));
    }
  },
};

/** The script that other sites include. It has no import or export, so it runs as a module and as a classic script. */
const loader = {
  emptyOutDir: false,
  lib: { entry: "src/element/loader.ts", formats: ["iife"], name: "agent3d", fileName: () => "agent-3d.js" },
};

const pages = {
  manifest: "manifest.json",
  assetsInlineLimit: 0,
  chunkSizeWarningLimit: 1200,
  modulePreload: { polyfill: false },
  rolldownOptions: {
    input: {
      element: "src/element/runtime.ts",
      widget: "src/widget/main.tsx",
      overlay: "src/overlay/main.ts",
      token: "src/token/main.tsx",
      dashboard: "src/dashboard/main.tsx",
    },
    preserveEntrySignatures: "exports-only",
  },
};

const api = process.env.MAQUETTE_URL ?? "http://localhost:8080";

export default defineConfig(({ mode }) => ({
  // Files find each other relative to the script that asks, which may run in another site's page.
  base: "./",
  publicDir: false,
  plugins: [precompress],
  resolve: { alias: { "@maquette/sdk": join(import.meta.dirname, "sdk/src/index.ts") } },
  // For an older target light-dark() would be rewritten to variables, which a shadow root does not have.
  build: {
    target: "es2022",
    cssTarget: ["chrome123", "firefox120", "safari17.5"],
    reportCompressedSize: false,
    ...(mode === "loader" ? loader : pages),
  },
  server: {
    fs: { allow: [".."] },
    proxy: { "^/(api|agent-3d)/": { target: api, changeOrigin: true, ws: true, headers: { origin: api } } },
  },
  // Bundled ahead of time, the decoders' loaders would look for their files in the wrong folder.
  optimizeDeps: { exclude: ["three"] },
}));

import { defineConfig } from "vite";

export default defineConfig({
  // The site works from any folder of any server.
  base: "./",
  worker: { format: "es", rolldownOptions: { output: { comments: { legal: true } } } },
  // The page's security policy allows no `data:` addresses.
  build: {
    assetsInlineLimit: 0,
    license: { fileName: "licenses.md" },
    rolldownOptions: { checks: { bundlerTimings: false } },
  },
});

import { defineConfig } from "@playwright/test";

const PORT = 4179;
const site = process.env.SITE ?? "dist";

export default defineConfig({
  testDir: "tests",
  workers: 1,
  forbidOnly: true,
  reporter: "list",
  // The module of a quick build is slow.
  timeout: 180_000,
  expect: { timeout: 45_000 },
  use: {
    // In a folder, to show that the site does not need the root.
    baseURL: `http://127.0.0.1:${PORT}/folder/`,
    launchOptions: { executablePath: process.env.CHROMIUM, args: ["--disable-gpu"] },
  },
  webServer: {
    command: `npx vite preview --outDir ${site} --base /folder/ --host 127.0.0.1 --port ${PORT} --strictPort`,
    port: PORT,
  },
});

import { defineConfig } from "vitest/config";

export default defineConfig({
  // Files share a process, since loading and compiling the blocks anew for each would double the time.
  test: {
    include: ["test/**/*.test.ts"],
    isolate: false,
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
});

import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // The first test that builds a program also compiles the library.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    maxWorkers: "100%",
    // The compiler keeps no state between packages, so the files can share its loaded modules.
    isolate: false,
  },
});

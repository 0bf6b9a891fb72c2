import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    env: { GARCHLAB_OFFLINE: "1" },
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});

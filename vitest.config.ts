import { defineConfig } from "vitest/config";
import { viteSimd } from "./scripts/simd/plugins.js";

const shared = { env: { GARCHLAB_OFFLINE: "1" }, testTimeout: 300_000, hookTimeout: 300_000 };

export default defineConfig({
  test: {
    // The default leaves a core idle, which on two cores is half.
    maxWorkers: "100%",
    projects: [
      { plugins: [viteSimd], test: { ...shared, name: "node", include: ["test/**/*.test.ts"], exclude: ["test/system"] } },
      // These need Chromium, Jupyter, LibreOffice and the npm registry: see .ci/run.
      { plugins: [viteSimd], test: { ...shared, name: "system", include: ["test/system/*.test.ts"], testTimeout: 900_000 } },
    ],
  },
});

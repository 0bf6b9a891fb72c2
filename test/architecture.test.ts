import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ESLint } from "eslint";
import { expect, test } from "vitest";

const files = readdirSync("src", { recursive: true })
  .filter((file) => file.endsWith(".ts"))
  .map((file) => join("src", file));
const imports = new Map(
  files.map((file) => [
    file,
    [...readFileSync(file, "utf8").matchAll(/(?:from |import ?\(?)"(\.[^"]+)\.js"/g)].map(([, path]) =>
      join(dirname(file), `${path}.ts`),
    ),
  ]),
);

test("no file imports itself through others, types included", () => {
  expect([...imports.values()].flat().length).toBeGreaterThan(files.length);
  const cleared = new Set();
  const cycles = [];
  function visit(file, trail) {
    if (trail.includes(file)) cycles.push([...trail.slice(trail.indexOf(file)), file].join(" > "));
    else if (!cleared.has(file)) for (const next of imports.get(file) ?? []) visit(next, [...trail, file]);
    cleared.add(file);
  }
  for (const file of files) visit(file, []);
  expect(cycles).toEqual([]);
});

const linter = new ESLint();

test.each([
  ["src/variance/made-up.ts", "export const one = Math.exp(0);", "no-restricted-syntax"],
  ["src/papers/made-up.ts", "export const eight = 2 ** 3;", "no-restricted-syntax"],
  ["src/analysis/made-up.ts", "export const { log } = Math;", "no-restricted-syntax"],
  ["src/analysis/made-up.ts", 'export { sampleSkewness } from "simple-statistics";', "no-restricted-imports"],
  ["src/model/made-up.ts", 'export * from "../estimation/fit.js";', "no-restricted-imports"],
  ["src/reproduction/made-up.ts", 'export * from "node:fs";', "no-restricted-imports"],
  ["src/notebook/made-up.ts", 'export * from "../files/runs.js";', "no-restricted-imports"],
  [
    "notebooks/made-up.ipynb",
    JSON.stringify({ cells: [{ cell_type: "code", source: "Math.log(2);" }] }),
    "no-restricted-syntax",
  ],
])("the linter refuses, in %s, %s", async (filePath, code, rule) => {
  const [{ messages }] = await linter.lintText(code, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual([rule]);
});

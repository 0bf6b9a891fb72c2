import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expect, test } from "vitest";
import * as lab from "../src/index.js";
import { CLI, readJson, scratchFolder, succeed } from "./support.js";

const pages = [
  "README.md",
  ...readdirSync("docs")
    .filter((file) => file.endsWith(".md"))
    .map((file) => `docs/${file}`),
];
const blocks = (page, language) =>
  [...readFileSync(page, "utf8").matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs"))].map((match) => match[1]);

// A user's folder: the package installed, and the file that the examples name.
const { folder, write } = scratchFolder();
mkdirSync(join(folder, "node_modules"));
symlinkSync(resolve(), join(folder, "node_modules", "garchlab"), "junction");
copyFileSync("data/bundled/sp500.csv", join(folder, "prices.csv"));
const options = { cwd: folder, env: { JUPYTER_DATA_DIR: folder } };

test.each(pages.filter((page) => blocks(page, "ts").length > 0))(
  "the TypeScript of %s compiles strictly and runs",
  (page) => {
    // A page's blocks continue one another.
    const program = write(blocks(page, "ts").join("\n"), `${page.replace(/\W/g, "-")}.mts`);
    succeed(
      process.execPath,
      [resolve("node_modules/typescript/bin/tsc"), "--strict", "--module", "nodenext", "--target", "es2022", program],
      options,
    );
    expect(succeed(process.execPath, [program.replace(/ts$/, "js")], options)).not.toMatch(/NaN|undefined|^$/);
  },
);

const commands = [
  ...new Set(
    pages
      .flatMap((page) => blocks(page, "sh"))
      .flatMap((block) => block.trim().split("\n"))
      .map((line) => line.replace(/ +#.*/, "")),
  ),
];

test.each(commands.filter((line) => line.startsWith("npx garchlab ")))("%s", (line) => {
  const args = line
    .match(/"[^"]*"|\S+/g)
    .slice(2)
    .map((word) => word.replaceAll('"', ""));
  expect(succeed(process.execPath, [CLI, ...args], options)).not.toBe("");
});

test("every other command is an npm script, or the CI run that calls them", () => {
  const { scripts } = readJson("package.json");
  for (const line of commands.filter((other) => !other.startsWith("npx garchlab ") && other !== "bash .ci/run")) {
    for (const part of line.split(" && "))
      expect(["ci", "pack", ...Object.keys(scripts)], line).toContain(/^npm (?:run )?(\S+)/.exec(part)?.[1]);
  }
});

test("links lead somewhere, and every export is documented", () => {
  for (const page of pages) {
    for (const [, target] of readFileSync(page, "utf8").matchAll(/\]\((?!http)([^)#]+)/g))
      expect(existsSync(join(dirname(page), target)), `${page}: ${target}`).toBe(true);
  }
  const manual = pages.map((page) => readFileSync(page, "utf8")).join();
  expect(Object.keys(lab).filter((name) => !new RegExp(`\\b${name}\\b`).test(manual))).toEqual([]);
});

import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { demGbp, notebookOf, readJson, scratchFolder, succeed } from "../support.js";
import { openBrowser } from "./browser.js";

const { folder } = scratchFolder();
const browser = await openBrowser();

const PROGRAM = `import { fit, garch, studentT, type Fit } from "garchlab";
import { readSeries } from "garchlab/node";
import { bundledFile, judge, type Verdict } from "garchlab/notebook";
const { values } = await readSeries(bundledFile("dem-gbp.csv"), { returns: true });
const result: Fit = fit(values, { variance: garch() });
const verdict: Verdict = judge("0.805974", result.params.beta).verdict;
// @ts-expect-error The types are real, not any.
export const wrong = () => fit(values, { variance: studentT() });
console.log(verdict);`;

const tarball = join(folder, succeed("npm", ["pack", "--silent", "--pack-destination", folder]).trim());
const SOURCES = {
  tarball,
  // This installs what is committed.
  git: `git+${pathToFileURL(resolve())}`,
};

describe.each(Object.keys(SOURCES))("installed from %s", (kind) => {
  const cwd = join(folder, kind);
  const env = { GARCHLAB_DATA: "", JUPYTER_DATA_DIR: join(cwd, "jupyter") };
  const npx = (...args) => succeed("npx", ["--no", "--", "garchlab", ...args], { cwd, env });
  const modules = join(cwd, "node_modules");
  const snapshot = () =>
    readdirSync(modules, { recursive: true })
      .map((file) => `${file} ${statSync(join(modules, file)).mtimeMs}`)
      .join("\n");

  test("the commands work, and write nothing inside node_modules", () => {
    mkdirSync(cwd);
    writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
    succeed("npm", ["install", SOURCES[kind]], { cwd });
    const before = snapshot();
    expect(npx("fit", resolve("data/bundled/sp500.csv"), "--report", "fit.html")).toMatch(/converged/);

    npx("reproduce", "kurtosis-acf", "--offline");
    expect(readJson(join(cwd, "out", "claims.json")).claims.length).toBe(142);
    for (const part of ["notebooks", "data/published"])
      expect(readdirSync(join(modules, "garchlab", part))).toEqual(
        readdirSync(part).filter((file) => !file.startsWith(".")),
      );

    npx("lab", "--kernel-only");
    const copy = join(cwd, "garchlab-notebooks", "00-start-here.ipynb");
    succeed("jupyter", ["nbconvert", "--execute", "--inplace", copy], { cwd, env });
    const edited = readFileSync(copy, "utf8");
    expect([edited.includes("vegalite"), edited.includes('"stderr"')]).toEqual([true, false]);
    npx("lab", "--kernel-only");
    expect(readFileSync(copy, "utf8") === edited).toBe(true);
    expect([snapshot() === before, existsSync(join(cwd, "garchlab-notebooks", "node_modules"))]).toEqual([true, false]);
  });

  test("a strict TypeScript program imports the three entry points", () => {
    writeFileSync(join(cwd, "program.ts"), PROGRAM);
    succeed(
      process.execPath,
      [
        resolve("node_modules/typescript/bin/tsc"),
        "--strict",
        "--module",
        "nodenext",
        "--target",
        "es2022",
        "program.ts",
      ],
      { cwd },
    );
    expect(succeed(process.execPath, ["program.js"], { cwd })).toBe("matches\n");
  });

  test("the pure entry point fits a model in Chromium", async () => {
    const { outputFiles } = await build({
      stdin: { contents: 'export * from "garchlab"', resolveDir: cwd },
      bundle: true,
      globalName: "lab",
      write: false,
    });
    const page = await browser.newPage();
    await page.addScriptTag({ content: outputFiles[0].text });
    expect(
      await page.evaluate(`lab.fit(${JSON.stringify(demGbp)}, { variance: lab.garch() }).logLikelihood`),
    ).toBeCloseTo(-1106.607881, 5);
  });
});

// What the notebooks of commit 84099d9 import from outside garchlab.
const IMPORTS = `import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { mean } from "simple-statistics";
import { bundledFile } from "garchlab/notebook";
// @ts-expect-error Node's types are real.
const wrong = () => createHash(1);
console.log(createHash("sha256").update(readFileSync(bundledFile("sp500.csv"))).digest().length, mean([1, 2]));`;

const INSTALLERS = {
  "npm install -g": (cwd) => {
    succeed("npm", ["install", "--global", "--prefix", cwd, tarball]);
    return join(cwd, "bin", "garchlab");
  },
  "pnpm 10": (cwd) => {
    writeFileSync(join(cwd, "package.json"), "{}");
    succeed("npx", ["--yes", "pnpm@10", "add", tarball], { cwd });
    return join(cwd, "node_modules", ".bin", "garchlab");
  },
};

test.each(Object.keys(INSTALLERS))(
  "after %s, our notebooks and a user's own run in a folder with no node_modules",
  (kind) => {
    const [home, cwd] = ["home", "empty"].map((place) => join(folder, `${kind.replace(/\W+/g, "-")}-${place}`));
    for (const place of [home, cwd]) mkdirSync(place);
    const program = INSTALLERS[kind](home);
    const env = { GARCHLAB_DATA: "", JUPYTER_DATA_DIR: join(home, "jupyter") };
    const garchlab = (...args) => succeed(program, args, { cwd, env });

    garchlab("new", "mine");
    expect(garchlab("reproduce", "mine", "start-here")).toMatch(/results: matches \d/);
    expect(readFileSync(join(cwd, "out", "index.html"), "utf8")).toMatch(/00-start-here\.html.*mine\.html/s);

    // Under Jupyter the kernel compiles for itself.
    garchlab("lab", "--kernel-only");
    for (const place of [cwd, home]) {
      writeFileSync(join(place, "imports.ipynb"), notebookOf(IMPORTS));
      succeed("jupyter", ["nbconvert", "--execute", "--inplace", "imports.ipynb"], { cwd: place, env });
      expect(readJson(join(place, "imports.ipynb")).cells[0].outputs).toMatchObject([{ text: ["32 1.5\n"] }]);
    }
    expect(readdirSync(cwd, { recursive: true }).filter((file) => file.includes("node_modules"))).toEqual([]);
  },
);

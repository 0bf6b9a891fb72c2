import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { demGbp, readJson, scratchFolder, succeed } from "../support.js";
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

const SOURCES = {
  tarball: () => join(folder, succeed("npm", ["pack", "--silent", "--pack-destination", folder]).trim()),
  // This installs what is committed.
  git: () => `git+${pathToFileURL(resolve())}`,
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
    succeed("npm", ["install", SOURCES[kind]()], { cwd });
    const before = snapshot();
    expect(npx("fit", resolve("data/bundled/sp500.csv"), "--report", "fit.html")).toMatch(/converged/);

    npx("reproduce", "--offline");
    expect(readdirSync(join(cwd, "out")).filter((file) => file.endsWith(".ipynb"))).toEqual(
      readdirSync("notebooks").filter((file) => file.endsWith(".ipynb")),
    );
    expect(readJson(join(cwd, "out", "claims.json")).claims.length).toBeGreaterThan(700);

    npx("lab", "--kernel-only");
    const copy = join(cwd, "garchlab-notebooks", "00-start-here.ipynb");
    succeed("jupyter", ["nbconvert", "--execute", "--inplace", copy], { cwd, env });
    const edited = readFileSync(copy, "utf8");
    expect([edited.includes("vegalite"), edited.includes('"stderr"')]).toEqual([true, false]);
    npx("lab", "--kernel-only");
    expect(readFileSync(copy, "utf8") === edited).toBe(true);
    expect([snapshot() === before, existsSync(join(cwd, "garchlab-notebooks", "node_modules"))]).toEqual([true, false]);
  });

  test("run from outside its project, as after a global install, lab lets cells find what they import", () => {
    const outside = join(folder, `${kind}-outside`);
    const notebooks = join(outside, "garchlab-notebooks");
    mkdirSync(join(notebooks, "node_modules"), { recursive: true });
    symlinkSync(join(outside, "an-earlier-install"), join(notebooks, "node_modules", "garchlab"));
    succeed(join(modules, ".bin", "garchlab"), ["lab", "--kernel-only"], { cwd: outside, env });
    const imported = readdirSync("notebooks")
      .filter((file) => file.endsWith(".ipynb"))
      .flatMap((file) =>
        [...readFileSync(join(notebooks, file), "utf8").matchAll(/from \\"([^\\]+)\\";/g)].map(([, name]) => name),
      );
    expect(imported).toContain("simple-statistics");
    const program = imported.map((name) => `import "${name}";`).join("");
    succeed(process.execPath, ["--input-type=module", "--eval", program], { cwd: notebooks });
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

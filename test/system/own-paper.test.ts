import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { run, scratchFolder, succeed } from "../support.js";

const { folder } = scratchFolder();

test("from the packed tarball in an empty folder, a paper is started, run, and a changed datum traced", () => {
  const cwd = join(folder, "project");
  mkdirSync(cwd);
  const tarball = join(folder, succeed("npm", ["pack", "--silent", "--pack-destination", folder]).trim());
  succeed("npm", ["install", "--prefix", ".", tarball], { cwd });
  const npx = (...args) => run("npx", ["--no", "--", "garchlab", ...args], { cwd, env: { GARCHLAB_DATA: "" } });
  const git = (...args) =>
    succeed("git", ["-c", "user.name=test", "-c", "user.email=test@example.org", ...args], { cwd });
  const record = (out) => JSON.parse(readFileSync(join(cwd, out, "run.json"), "utf8"));

  expect(npx("new", "mine").status).toBe(0);
  git("init");
  git("add", "notebooks", "data");
  git("commit", "-m", "Start");
  expect(npx("reproduce", "mine").stdout).toMatch(/equals the recorded one in all 16 claims/);
  expect(record("out")).toMatchObject({ commit: git("rev-parse", "HEAD").trim(), clean: true });
  expect(npx("verify", "out").status).toBe(0);

  const data = join(cwd, "data", "datasets", "mine.csv");
  writeFileSync(data, readFileSync(data, "utf8").replace("0.12533286", "0.92533286"));
  expect(npx("reproduce", "mine", "--out", "later").stdout).toMatch(/mine\.csv has changed since it was pinned/);
  expect(record("later").clean).toBe(false);
  const { status, stdout } = npx("verify", "out", "later");
  expect([status, stdout]).toEqual([1, expect.stringMatching(/mine table1\/α\/Estimate: ours/)]);
  expect(stdout.match(/changed: .*/g)).toEqual([expect.stringContaining("data/datasets/mine.csv")]);
});

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder, succeed } from "../support.js";

const { folder } = scratchFolder();

test.skipIf(!existsSync(".git"))(
  "a clone with core.autocrlf=true, as on Windows, has every file as it was committed",
  () => {
    const git = (...args) => succeed("git", args, { cwd: folder }).trim().split("\n");
    git("clone", "--quiet", "--config", "core.autocrlf=true", process.cwd(), ".");
    const files = git("-c", "core.quotePath=false", "ls-files");
    expect(files).toContain("data/bundled/sp500.csv");
    expect(git("hash-object", "--no-filters", ...files)).toEqual(
      git("ls-files", "--stage").map((line) => line.split(" ")[1]),
    );
    expect(readFileSync(join(folder, "README.md"), "utf8")).not.toContain("\r");
  },
);

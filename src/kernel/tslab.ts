/** Loads tslab's parts with a TypeScript in which the watch mode is ours. This leans on tslab's insides, hence its pinned version. */
import { createRequire } from "node:module";
import { cellProgram, type TypeScript } from "./cell-program.js";
import { ourRequire } from "./packages.js";

let fromTslab: NodeJS.Require | undefined;
let currentFolder = process.cwd();

function prepare(): NodeJS.Require {
  const require = createRequire(ourRequire.resolve("tslab"));
  const path = require.resolve("@tslab/typescript-for-tslab");
  const ts: TypeScript = require(path);
  (require.cache[path] as NodeJS.Module).exports = {
    ...ts,
    __esModule: true,
    sys: { ...ts.sys, getCurrentDirectory: () => currentFolder.replaceAll("\\", "/") },
    createWatchCompilerHost: (roots: string[], options: object, sys: object) => ({ roots, options, sys }),
    createWatchProgram: (watched: Parameters<typeof cellProgram>[1]) => cellProgram(ts, watched),
  };
  return require;
}

/** A converter that is made next resolves imports from `folder`. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- tslab's types name its own fork of TypeScript.
export function loadTslab(part: "converter" | "executor" | "jupyter", folder: string = currentFolder): any {
  currentFolder = folder;
  return (fromTslab ??= prepare())(`./${part}.js`);
}

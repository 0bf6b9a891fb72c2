/** Loads tslab's parts with a TypeScript in which the watch mode is ours. This leans on tslab's insides, hence its pinned version. */
import { createRequire } from "node:module";
import { cellProgram } from "./cell-program.js";
import type { TypeScript } from "./compiler-host.js";
import { ourRequire } from "./packages.js";

const TYPESCRIPT = "@tslab/typescript-for-tslab";
let fromTslab: NodeJS.Require | undefined;

function prepare(): NodeJS.Require {
  const require = createRequire(ourRequire.resolve("tslab"));
  const ts: TypeScript = require(TYPESCRIPT);
  (require.cache[require.resolve(TYPESCRIPT)] as NodeJS.Module).exports = {
    ...ts,
    __esModule: true,
    createWatchCompilerHost: (roots: string[], options: object, sys: object) => ({ roots, options, sys }),
    createWatchProgram: (watched: Parameters<typeof cellProgram>[1]) => cellProgram(ts, watched),
  };
  return require;
}

export function loadTypeScript(): TypeScript {
  return (fromTslab ??= prepare())(TYPESCRIPT);
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- its parts are not meant for import, and are typed where used.
export function loadTslab(part: "converter" | "executor" | "jupyter"): any {
  return (fromTslab ??= prepare())(`./${part}.js`);
}

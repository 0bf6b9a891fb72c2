/** Loads tslab's parts with a TypeScript in which the watch mode is ours. This leans on tslab's insides, hence its pinned version. */
import Module, { createRequire } from "node:module";
import { cellProgram } from "./cell-program.js";
import type { TypeScript } from "./compiler-host.js";
import { ourRequire } from "./packages.js";

const TYPESCRIPT = "@tslab/typescript-for-tslab";
let fromTslab: NodeJS.Require | undefined;
let typeScript: TypeScript | undefined;

function provide(require: NodeJS.Require, name: string, exports: object): void {
  const path = require.resolve(name);
  require.cache[path] = Object.assign(new Module(path), { exports, loaded: true });
}

/** A part that loads, and TypeScript with it, only when one of its exports is first used. */
function deferred(require: NodeJS.Require, name: string): Record<string, (code: string) => unknown> {
  let loaded: object | undefined;
  function load(): object {
    loadTypeScript();
    delete require.cache[require.resolve(name)];
    return require(name);
  }
  return new Proxy({}, { get: (_, key) => key === "__esModule" || Reflect.get((loaded ??= load()), key) });
}

/** A kernel whose cells come compiled never needs TypeScript, which is slow to load. */
function prepare(): NodeJS.Require {
  const require = createRequire(ourRequire.resolve("tslab"));
  for (const name of ["./converter.js", "./inspect.js"]) provide(require, name, deferred(require, name));
  const metadata = deferred(require, "./metadata.js");
  provide(require, "./metadata.js", {
    getCodeMetadata: (code: string) => (/@(module|jsx|node|browser)/.test(code) ? metadata.getCodeMetadata(code) : {}),
  });
  return require;
}

export function loadTypeScript(): TypeScript {
  if (typeScript) return typeScript;
  const require = (fromTslab ??= prepare());
  const ts: TypeScript = require(TYPESCRIPT);
  provide(require, TYPESCRIPT, {
    ...ts,
    __esModule: true,
    createWatchCompilerHost: (roots: string[], options: object, sys: object) => ({ roots, options, sys }),
    createWatchProgram: (watched: Parameters<typeof cellProgram>[1]) => cellProgram(ts, watched),
  });
  return (typeScript = require(TYPESCRIPT));
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- its parts are not meant for import, and are typed where used.
export function loadTslab(part: "converter" | "executor" | "jupyter"): any {
  return (fromTslab ??= prepare())(`./${part}.js`);
}

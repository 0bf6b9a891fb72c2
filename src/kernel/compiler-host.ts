/** How TypeScript finds what cells import. */
import { isBuiltin } from "node:module";
import type * as Ts from "@tslab/typescript-for-tslab";
import { nodeTypesRoot, ourTypes } from "./packages.js";

/** tslab's fork, with the one inner function that we call. */
export type TypeScript = typeof Ts & { bindSourceFile(file: Ts.SourceFile, options: Ts.CompilerOptions): void };

/** Declaration files, which are taken not to change while a process lives. */
const libraries = new Map<string, Ts.SourceFile | undefined>();

/** Where each import leads. */
const found = new Map<string, Ts.ResolvedModule | undefined>();

function resolverOf(
  ts: TypeScript,
  options: Ts.CompilerOptions,
  sys: Ts.System,
): Ts.CompilerHost["resolveModuleNames"] {
  const resolve = (name: string, importer: string): Ts.ResolvedModule | undefined =>
    ts.resolveModuleName(name, importer, options, sys).resolvedModule;
  return (names, importer) =>
    names.map((name) => {
      // Node's types declare its modules, and import them hundreds of times; searching the disk for each is in vain.
      if (isBuiltin(name)) return undefined;
      const key = `${importer}\n${name}`;
      // What a cell did not find may be there by the next.
      if (found.get(key) || (found.has(key) && libraries.has(importer))) return found.get(key);
      const ours = ourTypes(name);
      found.set(key, resolve(name, importer) ?? (ours && resolve(ours.name, ours.importer.replaceAll("\\", "/"))));
      return found.get(key);
    });
}

/** The options and host for a program of cells. `own` gives the files that it holds itself; the rest are libraries. */
export function compilerHost(
  ts: TypeScript,
  given: Ts.CompilerOptions,
  sys: Ts.System,
  own: (name: string) => Ts.SourceFile | undefined,
): { options: Ts.CompilerOptions; host: Ts.CompilerHost } {
  const options = {
    ...given,
    types: ["node"],
    typeRoots: [nodeTypesRoot(sys.getCurrentDirectory())],
    // Under Node's rules, a cell's declarations may not name a type by a path through node_modules, which is the only
    // name that it has after a global install or under pnpm. Imports are still resolved by those rules, below.
    moduleResolution: ts.ModuleResolutionKind.Classic,
  };
  function library(name: string): Ts.SourceFile | undefined {
    const text = libraries.has(name) ? undefined : sys.readFile(name);
    if (text !== undefined) libraries.set(name, ts.createSourceFile(name, text, options.target as Ts.ScriptTarget));
    return libraries.get(name);
  }
  const host: Ts.CompilerHost = {
    ...ts.createCompilerHost(options),
    getCurrentDirectory: sys.getCurrentDirectory,
    getCanonicalFileName: (name) => name,
    useCaseSensitiveFileNames: () => true,
    fileExists: sys.fileExists,
    directoryExists: sys.directoryExists,
    readFile: sys.readFile,
    getSourceFile: (name) => own(name) ?? library(name),
    resolveModuleNames: resolverOf(ts, given, sys),
  };
  return { options, host };
}

/**
 * Stands in for TypeScript's watch mode in tslab's converter. That rebuilds the program, with a graph of all its files, twice
 * for each cell, and reads every package under @types. This builds it once, when it is asked for, from files parsed once.
 */
import type * as Ts from "@tslab/typescript-for-tslab";
import { nodeTypesRoot, ourTypes } from "./packages.js";
import { repairEarlierNames } from "./repairs.js";

export type TypeScript = typeof Ts;

interface Watched {
  /** The declarations of earlier cells, the cell, and then any modules that cells define. */
  roots: string[];
  options: Ts.CompilerOptions;
  /** It reads the roots from memory, and calls their watchers when they change. */
  sys: Required<Ts.System>;
  afterProgramCreate(builder: object): void;
}

const POLLING_MS = 250;

/** Declaration files, which are taken not to change while a process lives. */
const libraries = new Map<string, Ts.SourceFile | undefined>();

function resolverOf(
  ts: TypeScript,
  options: Ts.CompilerOptions,
  sys: Ts.System,
): Ts.CompilerHost["resolveModuleNames"] {
  const found = new Map<string, Ts.ResolvedModule | undefined>();
  const resolve = (name: string, importer: string): Ts.ResolvedModule | undefined =>
    ts.resolveModuleName(name, importer, options, sys).resolvedModule;
  return (names, importer) =>
    names.map((name) => {
      const key = `${importer}\n${name}`;
      // What a cell did not find may be there by the next.
      if (found.get(key) || (found.has(key) && libraries.has(importer))) return found.get(key);
      const ours = ourTypes(name);
      found.set(key, resolve(name, importer) ?? (ours && resolve(ours.name, ours.importer.replaceAll("\\", "/"))));
      return found.get(key);
    });
}

/** The cell, and the source files that it imports, directly or not. */
function sourcesBehind(program: Ts.Program, cell: Ts.SourceFile): string[] {
  type Resolved = {
    resolvedModules?: { forEach(visit: (one: Ts.ResolvedModuleWithFailedLookupLocations) => void): void };
  };
  const files = new Set([cell]);
  for (const file of files) {
    (file as Resolved).resolvedModules?.forEach(({ resolvedModule }) => {
      const imported = resolvedModule && program.getSourceFile(resolvedModule.resolvedFileName);
      if (imported && !imported.isDeclarationFile) files.add(imported);
    });
  }
  return [...files].map(({ fileName }) => fileName);
}

/** TypeScript keeps a program's structure only while each file's list of imports is the same, and each inferred type adds to that. */
function listImportsOnce(file: Ts.SourceFile): void {
  let imports: Ts.StringLiteral[] | undefined;
  Object.defineProperty(file, "imports", {
    get: () => imports,
    set(all?: Ts.StringLiteral[]) {
      imports =
        all && [...new Map(all.map((one) => [one.text, one])).values()].sort((a, b) => (a.text < b.text ? -1 : 1));
    },
  });
}

export function cellProgram(ts: TypeScript, watched: Watched): object {
  const { sys } = watched;
  let { roots } = watched;
  const [earlier, cell] = roots;
  const options = {
    ...watched.options,
    types: ["node"],
    typeRoots: [nodeTypesRoot(sys.getCurrentDirectory())],
    // Under Node's rules, a cell's declarations may not name a type by a path through node_modules, which is the only
    // name that it has after a global install or under pnpm. Imports are still resolved by those rules, below.
    moduleResolution: ts.ModuleResolutionKind.Classic,
  };
  const sources = new Map<string, { file: Ts.SourceFile; statements: unknown }>();
  const watchers = new Map<string, Ts.FileWatcher>();
  let [program, isCurrent, isPending]: [Ts.Program | undefined, boolean, boolean] = [undefined, false, false];

  function parse(name: string, text: string): Ts.SourceFile {
    const file = ts.createSourceFile(name, text, options.target as Ts.ScriptTarget);
    if (name === earlier) listImportsOnce(file);
    // The converter reads a cell's names before it asks for the program.
    if (name === cell || name === earlier)
      (ts as unknown as { bindSourceFile(file: object, options: object): void }).bindSourceFile(file, options);
    return file;
  }

  function getSourceFile(name: string): Ts.SourceFile | undefined {
    if (libraries.has(name)) return libraries.get(name);
    const text = sys.readFile(name);
    if (text === undefined) return undefined;
    if (name.endsWith(".d.ts") && name !== earlier) return libraries.set(name, parse(name, text)).get(name);
    const known = sources.get(name);
    // The converter rewrites the statements of a file that it has used.
    if (known?.file.text === text && known.file.statements === known.statements) return known.file;
    if (!watchers.has(name)) watchers.set(name, sys.watchFile(name, changed, POLLING_MS));
    const file = parse(name, text);
    sources.set(name, { file, statements: file.statements });
    return file;
  }

  const host: Ts.CompilerHost = {
    ...ts.createCompilerHost(options),
    getCurrentDirectory: sys.getCurrentDirectory,
    getCanonicalFileName: (name) => name,
    useCaseSensitiveFileNames: () => true,
    fileExists: sys.fileExists,
    directoryExists: sys.directoryExists,
    readFile: sys.readFile,
    getSourceFile,
    resolveModuleNames: resolverOf(ts, watched.options, sys),
  };

  function getProgram(): Ts.Program {
    if (!program || !isCurrent) program = ts.createProgram(roots, options, host, program);
    isCurrent = true;
    return program;
  }

  const builder = {
    getProgram,
    getSourceFile: (name: string) =>
      name === cell || name === earlier ? getSourceFile(name) : getProgram().getSourceFile(name),
    getAllDependencies: (file: Ts.SourceFile) => sourcesBehind(getProgram(), file),
    emit(
      file: Ts.SourceFile,
      write: Ts.WriteFileCallback,
      _: unknown,
      __: unknown,
      transformers: Ts.CustomTransformers,
    ): void {
      const before = [repairEarlierNames(ts, getProgram().getTypeChecker(), earlier)];
      getProgram().emit(file, write, undefined, undefined, { ...transformers, before });
    },
  };

  /** The converter fires the timer itself, and expects a new builder. */
  function changed(): void {
    if (isPending) return;
    isPending = true;
    sys.setTimeout(() => {
      isPending = isCurrent = false;
      watched.afterProgramCreate({ ...builder });
    }, 0);
  }

  for (const name of roots) watchers.set(name, sys.watchFile(name, changed, POLLING_MS));
  watched.afterProgramCreate(builder);
  return {
    updateRootFileNames(names: string[]): void {
      roots = names;
      changed();
    },
  };
}

/**
 * Stands in for TypeScript's watch mode in tslab's converter. That rebuilds the program, with a graph of all its files, twice
 * for each cell, and reads every package under @types. This builds it once, when it is asked for, from files parsed once.
 */
import type * as Ts from "@tslab/typescript-for-tslab";
import { compilerHost, type TypeScript } from "./compiler-host.js";
import { repairEarlierNames } from "./repairs.js";

interface Watched {
  /** The declarations of earlier cells, the cell, and then any modules that cells define. */
  roots: string[];
  options: Ts.CompilerOptions;
  /** It reads the roots from memory, and calls their watchers when they change. */
  sys: Required<Ts.System>;
  afterProgramCreate(builder: object): void;
}

const POLLING_MS = 250;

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
  const { options, host } = compilerHost(ts, watched.options, sys, getSourceFile);
  const sources = new Map<string, { file: Ts.SourceFile; statements: unknown }>();
  const watchers = new Map<string, Ts.FileWatcher>();
  let [program, isCurrent, isPending]: [Ts.Program | undefined, boolean, boolean] = [undefined, false, false];

  function parse(name: string, text: string): Ts.SourceFile {
    const file = ts.createSourceFile(name, text, options.target as Ts.ScriptTarget);
    if (name === earlier) listImportsOnce(file);
    // The converter reads a cell's names before it asks for the program.
    if (name === cell || name === earlier) ts.bindSourceFile(file, options);
    return file;
  }

  function getSourceFile(name: string): Ts.SourceFile | undefined {
    const text = name.endsWith(".d.ts") && name !== earlier ? undefined : sys.readFile(name);
    if (text === undefined) return undefined;
    const known = sources.get(name);
    // The converter rewrites the statements of a file that it has used.
    if (known?.file.text === text && known.file.statements === known.statements) return known.file;
    if (!watchers.has(name)) watchers.set(name, sys.watchFile(name, changed, POLLING_MS));
    const file = parse(name, text);
    sources.set(name, { file, statements: file.statements });
    return file;
  }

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

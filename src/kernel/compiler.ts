import { loadTslab } from "./tslab.js";

/** A cell as tslab's converter returns it. */
export interface Compiled {
  /** The declarations of this and all earlier cells, against which the next is checked. */
  declOutput?: string;
  diagnostics: { fileName?: string; start: { line: number; character: number }; messageText: string }[];
}

/** tslab's converter. */
export interface Compiler {
  convert(declarations: string, code: string): Compiled;
  inspect(...request: unknown[]): unknown;
  complete(...request: unknown[]): unknown;
  addModule(...request: unknown[]): unknown;
}

export function createCompiler(folder: string): Compiler {
  return loadTslab("converter", folder).createConverter({});
}

const shared = new Map<string, Compiler>();

/** A cell that defines a module, or imports a file, depends on what only its kernel knows. */
const NEEDS_KERNEL = /@(module|browser)\b|(from|import|require)\s*\(?\s*["'`]\.\.?\//;

/**
 * Compiles a notebook's cells in turn, outside its kernel: one compiler that has warmed up is several times cheaper than one in each kernel.
 * From the first cell that it cannot compile it gives nothing, and the kernel takes over.
 */
export function compileAhead(folder: string): (code: string) => Compiled | undefined {
  let declarations: string | undefined = "";
  return (code) => {
    if (declarations === undefined || NEEDS_KERNEL.test(code)) return (declarations = undefined);
    if (!shared.has(folder)) shared.set(folder, createCompiler(folder));
    const compiled = (shared.get(folder) as Compiler).convert(declarations, code);
    declarations = compiled.diagnostics.length === 0 ? (compiled.declOutput ?? "") : undefined;
    return declarations === undefined ? undefined : compiled;
  };
}

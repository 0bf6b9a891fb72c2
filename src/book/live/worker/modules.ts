/** What a cell can import in a page, and plain words for what it cannot. */

export type Modules = Record<string, Record<string, unknown>>;

export class NeedsNode extends Error {
  constructor(what: string) {
    super(`${what} needs Node, which a page does not have. Download the notebook, and run this cell in Jupyter.`);
  }
}

/** Stands for something of Node's. It can be imported and passed around, so that only a cell that uses it fails. */
export function nodeOnly(what: string): Record<string, unknown> {
  const refuse = (): never => {
    throw new NeedsNode(what);
  };
  const get = (_: unknown, key: string | symbol): unknown =>
    key === "then" ? undefined : typeof key === "symbol" ? refuse : nodeOnly(what);
  return new Proxy(function () {}, { apply: refuse, construct: refuse, get }) as never;
}

export function loadModule(
  modules: Modules,
  module: string,
  names: string[] = [],
  warn: (text: string) => void,
): Record<string, unknown> {
  if (!Object.hasOwn(modules, module)) {
    const known = Object.keys(modules).join(", ");
    warn(`"${module}" needs Node, so whatever uses it will fail here. A page can import only ${known}.`);
    return nodeOnly(`"${module}"`);
  }
  // A name with a capital may be a type, imported without saying so.
  const unknown = names.find((name) => !(name in modules[module]) && !/^[A-Z]/.test(name));
  if (unknown) throw new SyntaxError(`"${module}" has no export named ${unknown}`);
  return modules[module];
}

const NODE_GLOBALS = ["process", "Buffer", "global", "module", "exports", "__dirname", "__filename", "setImmediate"];

/** An unknown name may be Node's, or one that was not imported. */
export function explainMissing(error: Error, modules: Modules): Error {
  const pattern = /^([\w$]+) is not defined|^Can't find variable: ([\w$]+)/;
  const name = error instanceof ReferenceError && pattern.exec(error.message)?.slice(1).join("");
  if (!name) return error;
  if (NODE_GLOBALS.includes(name)) return new NeedsNode(name);
  const module = Object.keys(modules).find((each) => Object.hasOwn(modules[each], name));
  return module
    ? new ReferenceError(`${name} is not defined. Did you mean to import { ${name} } from "${module}"?`)
    : error;
}

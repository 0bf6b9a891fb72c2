import { existsSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";

function findRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, "data", "sources.json")) && folder !== dirname(folder)) folder = dirname(folder);
  return folder;
}

const root = findRoot();

/** A file that ships with the package, wherever that is installed. */
export function packageFile(...parts: string[]): string {
  return join(root, ...parts);
}

export const KERNEL_PROGRAM: string = packageFile("dist", "kernel.js");

/** Whether the package is someone's dependency, and so must not be written to. */
export const isInstalled: boolean = root.split(sep).includes("node_modules");

/** The user's project: the checkout itself, or the folder that garchlab was run from. It holds data/local and data/cache. */
export function projectFolder(): string {
  if (process.env.GARCHLAB_PROJECT) return process.env.GARCHLAB_PROJECT;
  if (!isInstalled) return root;
  // A kernel starts in its notebook's folder, so the project is the nearest one above with a package.json.
  for (let folder = process.cwd(); folder !== dirname(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, "package.json")) && !folder.split(sep).includes("node_modules")) return folder;
  }
  return process.cwd();
}

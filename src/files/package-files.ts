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

/** The project that the working folder is in. A kernel starts in its notebook's folder, so those above count too. */
export function surroundingProject(): string {
  for (let folder = process.cwd(); folder !== dirname(folder); folder = dirname(folder)) {
    const isProject = ["package.json", "data/published"].some((sign) => existsSync(join(folder, sign)));
    if (isProject && !folder.split(sep).includes("node_modules")) return folder;
  }
  return process.cwd();
}

/** The user's project, which holds their papers, data/local and data/cache. A checkout is its own, except within another that has papers. */
export function projectFolder(): string {
  if (process.env.GARCHLAB_PROJECT) return process.env.GARCHLAB_PROJECT;
  const around = surroundingProject();
  return isInstalled || existsSync(join(around, "data", "published")) ? around : root;
}

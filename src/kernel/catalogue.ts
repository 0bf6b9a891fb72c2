import { existsSync, readdirSync } from "node:fs";
import { basename, resolve } from "node:path";
import { packageFile } from "../files/package-files.js";

export interface Entry {
  /** The file's name without its ending, which its page and figures share. */
  name: string;
  path: string;
}

/** The package's notebooks, in reading order. */
export function listNotebooks(): Entry[] {
  const files = readdirSync(packageFile("notebooks")).filter((file) => file.endsWith(".ipynb"));
  return files.sort().map((file) => ({ name: basename(file, ".ipynb"), path: packageFile("notebooks", file) }));
}

const shortName = (name: string): string => name.replace(/^\d+-/, "");

/** A notebook by its name, with or without its number, or by the path of any .ipynb file. */
export function findNotebook(wanted: string): Entry {
  const name = basename(wanted, ".ipynb");
  if (wanted.endsWith(".ipynb") && existsSync(wanted)) return { name, path: resolve(wanted) };
  const all = listNotebooks();
  const found = all.find((entry) => [entry.name, shortName(entry.name)].includes(name));
  if (found) return found;
  throw new Error(
    `there is no notebook "${wanted}"; the notebooks are ${all.map((entry) => shortName(entry.name)).join(", ")}`,
  );
}

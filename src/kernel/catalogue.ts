import { existsSync, readFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { packageFile } from "../files/package-files.js";
import { projectFiles } from "../files/project-files.js";

export interface Entry {
  /** The file's name without its ending, which its page and figures share. */
  name: string;
  path: string;
}

/** The package's notebooks in the order of notebooks/contents.json, then the project's own by name. */
export function listNotebooks(): Entry[] {
  const order: string[] = JSON.parse(readFileSync(packageFile("notebooks", "contents.json"), "utf8"));
  const paths = projectFiles("notebooks", ".ipynb");
  return [...new Set([...order, ...paths.keys()])].flatMap((name) => {
    const path = paths.get(name);
    return path ? [{ name, path }] : [];
  });
}

export const shortName = (name: string): string => name.replace(/^\d\d[a-z]?-/, "");

/** A notebook by its name, with or without its number, or by the path of any .ipynb file. */
export function findNotebook(wanted: string): Entry {
  const name = basename(wanted, ".ipynb");
  if (wanted.endsWith(".ipynb") && existsSync(wanted)) return { name, path: resolve(wanted) };
  const all = listNotebooks();
  const found = all.find((entry) => entry.name === name) ?? all.find((entry) => shortName(entry.name) === name);
  if (found) return found;
  throw new Error(
    `there is no notebook "${wanted}"; the notebooks are ${all.map((entry) => shortName(entry.name)).join(", ")}`,
  );
}

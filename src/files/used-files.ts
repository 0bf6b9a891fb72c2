/** Which files a notebook reads. Its kernel writes them to the list that `reproduce` names in GARCHLAB_USED. */
import { createHash } from "node:crypto";
import { appendFileSync, readFileSync } from "node:fs";
import { basename, isAbsolute, relative, resolve, sep } from "node:path";
import type { UsedFile } from "../reproduction/run.js";
import { packageFile, projectFolder } from "./package-files.js";

export function sha256(content: Uint8Array | string): string {
  return createHash("sha256").update(content).digest("hex");
}

/** A name that is the same on every machine, whether the file was downloaded, bundled or found in GARCHLAB_DATA. */
function portableName(path: string): string {
  const names = [packageFile(), projectFolder()].map((folder) => relative(folder, resolve(path)));
  const inside = names.filter((name) => !name.startsWith("..") && !isAbsolute(name));
  const name = inside.sort((first, second) => first.length - second.length)[0]?.replaceAll(sep, "/");
  const given = process.env.GARCHLAB_DATA;
  const isSource = name?.startsWith("data/cache/") || (given && resolve(given, basename(path)) === resolve(path));
  return !name || isSource ? basename(path) : name;
}

export function usedFile(role: UsedFile["role"], path: string, content: Uint8Array = readFileSync(path)): UsedFile {
  return { role, file: portableName(path), sha256: sha256(content) };
}

export function noteUse(role: UsedFile["role"], path: string, content?: Uint8Array): void {
  const list = process.env.GARCHLAB_USED;
  if (list) appendFileSync(list, `${JSON.stringify(usedFile(role, path, content))}\n`);
}

/** Each file once, in the order of their names. */
export function readUses(list: string): UsedFile[] {
  const lines = new Set(readFileSync(list, "utf8").split("\n").filter(Boolean));
  return [...lines].sort().map((line) => JSON.parse(line));
}

import { mkdir, rename, rm, writeFile } from "node:fs/promises";
import { dirname } from "node:path";

let count = 0;

/** Writes beside the target and then renames, so that no reader ever meets half a file and a failure loses nothing. */
export async function writeAtomically(path: string, content: string | Uint8Array): Promise<void> {
  const temporary = `${path}.${process.pid}-${count++}.part`;
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(temporary, content);
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    throw new Error(`cannot write ${path} (${(error as NodeJS.ErrnoException).code})`, { cause: error });
  }
}

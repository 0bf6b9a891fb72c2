import { join } from "node:path";
import { writeAtomically } from "../../files/write-file.js";
import type { Notebook } from "../../kernel/ipynb.js";

/** Writes what the chapters' pages load when a reader runs or downloads them. */
export async function writeLive(folder: string, chapters: [string, Notebook][]): Promise<void> {
  for (const [name, notebook] of chapters) {
    const script = `document.currentScript.content = ${JSON.stringify(JSON.stringify(notebook))};`;
    await writeAtomically(join(folder, "live", "notebooks", `${name}.js`), script);
  }
}

import { ChoiceError, readersOf } from "../../../reading/index.js";
import { nodeOnly } from "./modules.js";

/** "garchlab/node" in a page: it reads what `open` can find, and writes nothing. */
export function nodeModule(open: (path: string) => Promise<Uint8Array>): Record<string, unknown> {
  const { readSeries, readTable } = readersOf(open);
  const writers = ["saveChart", "writeReport", "writeWorkbook"].map((name) => [name, nodeOnly(name)]);
  return { ChoiceError, readSeries, readTable, ...Object.fromEntries(writers) };
}

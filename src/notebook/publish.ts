import { randomUUID } from "node:crypto";
import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import type { Dataset } from "../papers/datasets.js";
import type { Claim } from "../reproduction/published.js";
import type { Conclusion } from "./conclusions.js";

export const VEGA_LITE = "application/vnd.vegalite.v5+json";

/** What an output tells the runner, in its metadata under "garchlab". */
export interface Facts {
  claims?: Claim[];
  conclusions?: Conclusion[];
  datasets?: Pick<Dataset, "name" | "standing" | "notes">[];
  figure?: { name: string; caption: string };
  progress?: boolean;
}

export interface Bundle {
  data: { "text/plain": string; [type: string]: unknown };
  metadata?: { garchlab?: Facts; [type: string]: unknown };
}

type Writer = (content: object, update: boolean) => void;

/** tslab's own display sends one MIME type at a time, so bundles go through the writer of whichever tslab is running. */
function kernelWriter(): Writer | undefined {
  if (!("__tslab__" in globalThis)) return undefined;
  return createRequire(realpathSync(process.argv[1]))("tslab/dist/jupyter.js").lastWriteDisplayData ?? undefined;
}

export function inKernel(): boolean {
  return kernelWriter() !== undefined;
}

/** Shows a bundle, and returns a function that replaces it in place. Outside a kernel it prints the text. */
export function publish(first: Bundle): (next: Bundle) => void {
  const transient = { display_id: randomUUID() };
  const send = ({ data, metadata = {} }: Bundle, update: boolean): void => {
    const write = kernelWriter();
    if (write) write({ data, metadata, transient }, update);
    else if (!update) console.log(data["text/plain"]);
  };
  send(first, false);
  return (next) => send(next, true);
}

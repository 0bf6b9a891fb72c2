import type { Chart } from "../display/charts/theme.js";
import type { Dataset } from "../reproduction/dataset.js";
import type { Transcript } from "../reproduction/transcript.js";
import type { Bundle } from "./bundle.js";

/** All that differs between the places where cells run: a kernel, or a page's worker. */
export interface Host {
  /** Shows an output under the running cell, and returns a function that replaces it in place. */
  publish(first: Bundle): (next: Bundle) => void;
  /** Adds a picture to a chart's output, where its reader may be unable to draw Vega-Lite. */
  addPicture?(output: Required<Bundle>, chart: Chart): Promise<void>;
  dataset(name: string, onDownload?: (file: string, share: number) => void): Promise<Dataset>;
  transcript(paper: string): Transcript;
  /** A path that `readSeries` can open there. */
  bundledFile(name: string): string;
  danfo(): unknown;
}

let current: Host | undefined;

export function setHost(chosen: Host): void {
  current = chosen;
}

export function host(): Host {
  if (!current) throw new Error("garchlab/notebook needs Node, or a page of the book");
  return current;
}

export function publish(first: Bundle): (next: Bundle) => void {
  return host().publish(first);
}

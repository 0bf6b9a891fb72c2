import { tabulate, type Result } from "../display/summaries.js";
import type { Comparison, Explanation } from "../reproduction/comparison.js";
import { tableBundle } from "./display.js";
import { frameTable, isFrame, type Frame } from "./frames.js";
import { publish } from "./host.js";
import { publishVerdicts } from "./verdicts.js";

type Showable = Result | Comparison | Explanation | Frame;

function isVerdicts(value: unknown): value is Comparison | Explanation {
  return !isFrame(value) && ["comparison", "explanation"].includes((value as Comparison | undefined)?.kind ?? "");
}

export function isShowable(value: unknown): value is Showable {
  if (isFrame(value) || isVerdicts(value)) return true;
  try {
    return Array.isArray(tabulate(value as Result).rows);
  } catch {
    return false;
  }
}

/**
 * Shows a result, a comparison, an explanation or a frame as a table.
 * @example show(fit(returns, { variance: garch() }), "A first fit");
 */
export function show(value: Showable, title?: string): void {
  if (isVerdicts(value)) return publishVerdicts(value, title);
  const content = isFrame(value) ? frameTable(value) : tabulate(value);
  publish(tableBundle({ ...content, title: title ?? content.title }));
}

import { escapeHtml, framedTable } from "../display/html.js";
import { checkChoice } from "../numerics/checks.js";
import type { Dataset } from "../papers/datasets.js";
import { weakestStanding } from "../reproduction/published.js";
import { isStandIn } from "../papers/recipes.js";
import type { Verdict } from "../reproduction/verdict.js";
import { publish, type Bundle } from "./publish.js";
import { LOOKS, tinted } from "../reproduction/verdict-view.js";

export interface Conclusion {
  statement: string;
  outcome: "holds" | "holds in part" | "does not hold" | "not judged" | "not yet computed";
  evidence: string;
}

export interface Conclusions<Key extends string> {
  /**
   * Settles a conclusion from checks of its parts: it holds if all pass, and in part if some do.
   * `data` is what the checks used; on proxy or simulated data a conclusion is not judged.
   */
  settle(key: Key, checks: boolean | boolean[], evidence: string, data: Record<string, Dataset> | Dataset[]): void;
}

const LIKE: Record<Conclusion["outcome"], Verdict> = {
  holds: "matches",
  "holds in part": "close",
  "does not hold": "differs",
  "not judged": "not compared",
  "not yet computed": "not compared",
};

export function conclusionsHtml(conclusions: Conclusion[]): string {
  const rows = conclusions.map(({ statement, outcome, evidence }) => [
    escapeHtml(statement),
    tinted(LIKE[outcome], `${LOOKS[LIKE[outcome]].sign} ${outcome}`),
    escapeHtml(evidence),
  ]);
  return framedTable("", ["The paper concludes", "In this run", "Evidence"], rows, () => false, []);
}

function bundleOf(conclusions: Conclusion[]): Bundle {
  const text = conclusions
    .map(({ statement, outcome, evidence }) => `${statement} [${outcome}] ${evidence}`)
    .join("\n");
  return { data: { "text/html": conclusionsHtml(conclusions), "text/plain": text } };
}

/** Shows a paper's conclusions at the top of a notebook. The table fills in as later cells settle them. */
export function listConclusions<Key extends string>(statements: Record<Key, string>): Conclusions<Key> {
  const keys = Object.keys(statements) as Key[];
  const conclusions = keys.map((key): Conclusion => ({
    statement: statements[key],
    outcome: "not yet computed",
    evidence: "",
  }));
  const whole = (): Bundle => ({ ...bundleOf(conclusions), metadata: { garchlab: { conclusions } } });
  const update = publish(whole());
  return {
    settle(key, checks, evidence, data) {
      const passed = [checks].flat();
      const outcome = passed.every(Boolean) ? "holds" : passed.some(Boolean) ? "holds in part" : "does not hold";
      const standing = weakestStanding(Object.values(data));
      const conclusion = conclusions[keys.indexOf(checkChoice("key", key, keys))];
      Object.assign(
        conclusion,
        isStandIn(standing)
          ? { outcome: "not judged", evidence: `On ${standing} data it ${outcome}. ${evidence}` }
          : { outcome, evidence },
      );
      update(whole());
      publish(bundleOf([conclusion]));
    },
  };
}

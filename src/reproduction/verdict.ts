import { quantile } from "simple-statistics";
import { pow } from "../numerics/elementary.js";

export type Verdict = "matches" | "close" | "differs" | "not compared";
export const VERDICTS: readonly Verdict[] = ["matches", "close", "differs", "not compared"];

/** Our side of a comparison. Its kind decides what "close" means; nothing else can. */
export type Reproduction =
  | number
  /** An estimate, with its standard error or posterior SD. */
  | { estimate: number; spread: number | null }
  /** The same result on many fresh samples, where the authors' own random sample is lost. */
  | { replications: number[] }
  | "run time";

/** One unit of the last printed digit: 0.01 for "1567.71", 1e-7 for "8.63e-5". */
export function lastDigit(printed: string): number {
  const [digits, exponent = "0"] = printed.split("e");
  return pow(10, Number(exponent) - (digits.split(".")[1]?.length ?? 0));
}

/** The one rule by which every published figure is judged. */
export function judge(
  printed: string,
  ours: Reproduction,
): { reproduced: number | null; verdict: Verdict; range?: [number, number] } {
  if (ours === "run time") return { reproduced: null, verdict: "not compared" };
  const target = Number(printed);
  const value = typeof ours === "number" ? ours : "estimate" in ours ? ours.estimate : quantile(ours.replications, 0.5);
  if (typeof value !== "number") throw new Error(`there is no number to set beside ${printed}`);
  const range: [number, number] | undefined =
    typeof ours === "object" && "replications" in ours
      ? [quantile(ours.replications, 0.025), quantile(ours.replications, 0.975)]
      : undefined;
  const gap = Math.abs(value - target);
  const reach = typeof ours === "object" && "spread" in ours ? 2 * (ours.spread ?? 0) : 0.01 * Math.abs(target);
  const close = range ? target >= range[0] && target <= range[1] : gap <= reach;
  // Strictly within, so that a count or a rank that is off by one does not match.
  const verdict = gap < lastDigit(printed) * (1 - 1e-9) ? "matches" : close ? "close" : "differs";
  return { reproduced: Number.isFinite(value) ? value : null, verdict, ...(range && { range }) };
}

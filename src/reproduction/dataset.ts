export type Standing = "exact" | "close" | "local" | "proxy" | "simulated";
export type DatasetName = string;

export interface Dataset {
  kind: "dataset";
  name: DatasetName;
  /** For charts. It says so if the data is a proxy or simulated. */
  label: string;
  standing: Standing;
  origin: string;
  /** How near it is to the paper's data. */
  nearness: string;
  /** Why the pinned files were not used, that one has changed, or what reading it involved. */
  notes: string[];
  dates: string[];
  /** In percent; empty unless the data is a series. */
  returns: number[];
  /** Realized volatility in percent; empty for datasets without it. */
  rv: number[];
  /** How many observations the paper would count: prices where it counts those. */
  observations: number;
  /** A table's columns by heading: those of numbers, with NaN for a hole, and all of them as text. */
  numbers?: Record<string, number[]>;
  texts?: Record<string, string[]>;
  /** The whole file, for a dataset that is neither a series nor a table. */
  bytes?: Uint8Array;
}

/** What a reader sees, since "close" is also a verdict. */
export const STANDING_WORDS: Record<Standing, string> = {
  exact: "exact",
  close: "near",
  local: "local",
  proxy: "proxy",
  simulated: "simulated",
};

export function isStandIn(standing: Standing | "replicated"): boolean {
  return standing === "proxy" || standing === "simulated";
}

export function labelled(label: string, standing: Standing): string {
  return isStandIn(standing) ? `${label} (${standing})` : label;
}

const FARTHEST_FIRST: readonly Standing[] = ["simulated", "proxy", "local", "close", "exact"];

export function weakestStanding(datasets: readonly Dataset[]): Standing {
  return FARTHEST_FIRST.find((standing) => datasets.some((dataset) => dataset.standing === standing)) ?? "exact";
}

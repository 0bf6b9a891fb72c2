import type { Standing } from "../reproduction/dataset.js";
import type { Dated } from "./dated.js";

export interface Built {
  returns: Dated;
  /** Realized volatility in percent, on at least the days that count. */
  rv?: Dated;
  /** How many prices the returns came from, where a paper reports that. */
  prices?: number;
}

export interface Recipe {
  standing: Standing;
  origin: string;
  /** How near it is to the paper's data. */
  nearness: string;
  build(read: (file: string, ...columns: string[]) => Promise<Dated[]>): Promise<Built>;
}

/** A dataset that no paper used, with which a notebook tests a cause. */
export interface Supplement {
  label: string;
  recipe: Recipe;
  fallback: Recipe;
}

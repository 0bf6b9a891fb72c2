import { existsSync } from "node:fs";
import { join } from "node:path";
import { logReturns } from "../analysis/returns.js";
import { packageFile, projectFolder } from "../files/package-files.js";
import { readSeries, withTable } from "../files/read-series.js";
import { means } from "../reading/headings.js";
import { checkChoice } from "../numerics/checks.js";
import { readColumns, where } from "./dated.js";
import { FALLBACKS } from "./fallbacks.js";
import { isStandIn, LABELS, RECIPES, type DatasetName, type Recipe, type Standing } from "./recipes.js";
import {
  accessFromEnvironment,
  obtain,
  pinnedSources,
  Unavailable,
  type Access,
  type Source,
} from "../files/sources.js";

export interface Dataset {
  kind: "dataset";
  name: DatasetName;
  /** For charts. It says so if the data is a proxy or simulated. */
  label: string;
  standing: Standing;
  origin: string;
  /** How near it is to the paper's data. */
  nearness: string;
  /** Why the public files were not used, or what reading the user's own file involved. */
  notes: string[];
  dates: string[];
  /** In percent. */
  returns: number[];
  /** Realized volatility in percent; empty for datasets without it. */
  rv: number[];
  /** How many observations the paper would count: prices where it counts those. */
  observations: number;
}

export const DATASET_NAMES = Object.keys(RECIPES) as DatasetName[];

export interface DatasetPlaces extends Access {
  /** The folder of the user's own files. */
  local: string;
  sources: Source[];
}

async function ownDataset(name: DatasetName, path: string): Promise<Dataset> {
  const isReturns = await withTable(path, {}, (_, { columns }) =>
    columns.some((column) => means(column.name, "returns") && !column.name.includes("%")),
  );
  const series = await readSeries(path, { returns: isReturns, regressors: name.endsWith("-rv") ? ["rv"] : [] });
  if (series.dates.length === 0) throw new Error(`${path} needs a column of dates`);
  const skipped = isReturns ? 0 : 1;
  return {
    kind: "dataset",
    name,
    label: LABELS[name],
    standing: "local",
    origin: `Your own data/local/${name}.csv, column "${series.column}", read as ${isReturns ? "returns in percent" : "prices"}`,
    nearness: "Taken to be the paper's data; no zero is dropped and no mean removed.",
    notes: series.notes,
    dates: series.dates.slice(skipped),
    returns: isReturns ? series.values : logReturns(series.values),
    rv: series.regressors[0]?.slice(skipped) ?? [],
    observations: series.values.length,
  };
}

async function follow(
  name: DatasetName,
  recipe: Recipe,
  locate: (file: string) => Promise<string>,
  notes: string[],
): Promise<Dataset> {
  const { returns, rv, prices } = await recipe.build(async (file, ...columns) =>
    readColumns(await locate(file), columns),
  );
  const days = where(returns, (_, date) => rv?.has(date) ?? true);
  const dates = [...days.keys()];
  const { standing, origin, nearness } = recipe;
  const volatility = rv ? dates.map((date) => rv.get(date) ?? NaN) : [];
  return {
    kind: "dataset",
    name,
    label: LABELS[name] + (isStandIn(standing) ? ` (${standing})` : ""),
    standing,
    origin,
    nearness,
    notes,
    dates,
    returns: [...days.values()],
    rv: volatility,
    observations: prices ?? dates.length,
  };
}

/** A dataset from the first place that has it: the user's own file, the pinned public files, or the offline stand-in. */
export async function findDataset(name: DatasetName, overrides: Partial<DatasetPlaces> = {}): Promise<Dataset> {
  checkChoice("the dataset's name", name, DATASET_NAMES);
  const places = {
    ...accessFromEnvironment(),
    local: join(projectFolder(), "data", "local"),
    sources: pinnedSources(),
    ...overrides,
  };
  const own = join(places.local, `${name}.csv`);
  if (existsSync(own)) return ownDataset(name, own);
  try {
    return await follow(
      name,
      RECIPES[name],
      (file) => obtain(places.sources.filter((source) => source.file === file)[0], places),
      [],
    );
  } catch (error) {
    if (!(error instanceof Unavailable)) throw error;
    const fallback = FALLBACKS[name];
    return follow(name, fallback, async (file) => bundledFile(file), [
      `${error.message}; using ${fallback.standing} data.`,
    ]);
  }
}

/** The path of a small series that ships with the package: sp500.csv, imf-rupiah.csv or dem-gbp.csv. */
export function bundledFile(name: string): string {
  return packageFile("data", "bundled", checkChoice("name", name, ["sp500.csv", "imf-rupiah.csv", "dem-gbp.csv"]));
}

import { existsSync } from "node:fs";
import { join } from "node:path";
import { logReturns } from "../analysis/returns.js";
import { packageFile, projectFolder } from "../files/package-files.js";
import { readSeries, withTable } from "../files/read-series.js";
import { accessFromEnvironment, obtain, pinnedSources, Unavailable } from "../files/sources.js";
import type { Access, Source } from "../files/sources.js";
import { noteUse } from "../files/used-files.js";
import { checkChoice } from "../numerics/checks.js";
import { means } from "../reading/headings.js";
import { labelled, type Dataset } from "../reproduction/dataset.js";
import { where } from "./dated.js";
import { FALLBACKS } from "./fallbacks.js";
import { SUPPLEMENTS } from "./garch-x/supplements.js";
import { LOG_GARCH_SUPPLEMENTS } from "./log-garch/supplements.js";
import { readColumns } from "./read-columns.js";
import type { Recipe, Supplement } from "./recipe.js";
import { LABELS, RECIPES, type RecipeName } from "./recipes.js";

export const PAPERS_DATASETS: Record<string, Supplement> = {
  ...Object.fromEntries(
    (Object.keys(RECIPES) as RecipeName[]).map((name) => [
      name,
      { label: LABELS[name], recipe: RECIPES[name], fallback: FALLBACKS[name] },
    ]),
  ),
  ...SUPPLEMENTS,
  ...LOG_GARCH_SUPPLEMENTS,
};

export interface DatasetPlaces extends Access {
  /** The folder of the user's own files. */
  local: string;
  sources: Source[];
}

async function ownDataset(name: string, path: string): Promise<Dataset> {
  const isReturns = await withTable(path, {}, (_, { columns }) =>
    columns.some((column) => means(column.name, "returns") && !column.name.includes("%")),
  );
  const series = await readSeries(path, { returns: isReturns, regressors: name.endsWith("-rv") ? ["rv"] : [] });
  if (series.dates.length === 0) throw new Error(`${path} needs a column of dates`);
  const skipped = isReturns ? 0 : 1;
  return {
    kind: "dataset",
    name,
    label: PAPERS_DATASETS[name].label,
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
  name: string,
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
    label: labelled(PAPERS_DATASETS[name].label, standing),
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
export async function papersDataset(name: string, overrides: Partial<DatasetPlaces> = {}): Promise<Dataset> {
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
      PAPERS_DATASETS[name].recipe,
      (file) => obtain(places.sources.filter((source) => source.file === file)[0], places),
      [],
    );
  } catch (error) {
    if (!(error instanceof Unavailable)) throw error;
    const { fallback } = PAPERS_DATASETS[name];
    return follow(name, fallback, async (file) => bundledFile(file), [
      `${error.message}; using ${fallback.standing} data.`,
    ]);
  }
}

/** The path of a small series that ships with the package: sp500.csv, imf-rupiah.csv or dem-gbp.csv. */
export function bundledFile(name: string): string {
  const path = packageFile(
    "data",
    "bundled",
    checkChoice("name", name, ["sp500.csv", "imf-rupiah.csv", "dem-gbp.csv"]),
  );
  noteUse("data", path);
  return path;
}

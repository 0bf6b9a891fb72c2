import { fit, type Fit } from "../estimation/fit.js";
import { checkDates, checkReturns, completeModel, errorLaw, type FullModel, type Model } from "../model/model.js";
import { checkChoice, checkInteger, checkKeys, type Numbers } from "../numerics/checks.js";
import type { Params } from "../numerics/parameter.js";
import { filter } from "./filter.js";
import { checkLevel, lowerTail } from "./risk.js";

export interface RollingOptions {
  /** How many returns each fit sees. The first forecast is for the day after the first window. */
  window: number;
  /** Days between refits. Default 20. */
  refitEvery?: number;
  /** Keep the window's start at day 0. Default false. */
  expanding?: boolean;
  /** Of the value at risk. Default 0.99. */
  level?: number;
  fixed?: Params;
  dates?: readonly string[];
}

/** One entry for each forecast day. All but `returns` and `breaches` were known the evening before. */
export interface Backtest {
  kind: "backtest";
  model: FullModel;
  level: number;
  /** The index among the given returns of the first forecast day. */
  first: number;
  dates?: string[];
  returns: number[];
  mean: number[];
  variance: number[];
  valueAtRisk: number[];
  expectedShortfall: number[];
  /** Whether the day's loss exceeded its value at risk. */
  breaches: boolean[];
  refits: { day: number; params: Params; converged: boolean }[];
  warnings: string[];
}

/** One-day forecasts out of sample, refitting as the window rolls forward. */
export function rollingForecast(returns: Numbers, model: Model, options: RollingOptions): Backtest {
  checkKeys("rollingForecast options", options, ["window", "refitEvery", "expanding", "level", "fixed", "dates"]);
  const full = completeModel(model);
  const series = checkReturns(returns, full);
  const { window, refitEvery = 20, expanding = false, level = 0.99, fixed } = options;
  checkInteger("window", window, 20, series.length - 1);
  checkInteger("refitEvery", refitEvery, 1);
  checkChoice("expanding", expanding, [true, false]);
  const backtest: Backtest = {
    kind: "backtest",
    model: full,
    level: checkLevel(level),
    first: window,
    dates: checkDates(options.dates, series.length)?.slice(window),
    returns: Array.from(series.subarray(window)),
    mean: [],
    variance: [],
    valueAtRisk: [],
    expectedShortfall: [],
    breaches: [],
    refits: [],
    warnings: [],
  };

  const { regressors } = full.variance;
  const columns = (from: number, to: number): Float64Array[] | undefined =>
    regressors?.columns.map((column) => column.subarray(from, to));
  let previous: Fit | undefined;
  for (let day = window; day < series.length; day += refitEvery) {
    const [from, to] = [expanding ? 0 : day - window, Math.min(day + refitEvery, series.length)];
    const variance = regressors?.replace(columns(from, day) ?? []) ?? full.variance;
    const current: Fit = fit(
      series.subarray(from, day),
      { ...full, variance },
      { fixed, start: previous?.converged ? previous.params : undefined },
    );
    const ahead = filter(current, series.subarray(day, to), { regressor: columns(day, to) });
    const tail = lowerTail(errorLaw(current), level);
    ahead.variance.forEach((value, step) => {
      const loss = (z: number): number => -(ahead.mean[step] + Math.sqrt(value) * z);
      backtest.mean.push(ahead.mean[step]);
      backtest.variance.push(value);
      backtest.valueAtRisk.push(loss(tail.quantile));
      backtest.expectedShortfall.push(loss(tail.mean));
      backtest.breaches.push(-series[day + step] > loss(tail.quantile));
    });
    backtest.refits.push({ day, params: current.params, converged: current.converged });
    previous = current;
  }
  const failed = backtest.refits.filter(({ converged }) => !converged).length;
  if (failed > 0)
    backtest.warnings.push(`${failed} of ${backtest.refits.length} refits did not converge; a longer window may help.`);
  return backtest;
}

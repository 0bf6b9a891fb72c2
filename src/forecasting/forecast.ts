import { quantileSorted } from "simple-statistics";
import type { Fit } from "../estimation/fit.js";
import { toParts, type Parts } from "../model/model.js";
import type { Posterior } from "../bayes/sample.js";
import { checkInteger, checkKeys, checkProbability, checkSeries } from "../numerics/checks.js";
import { Random, type Seed } from "../numerics/random.js";
import { extendRegressors, type Regressor } from "./filter.js";
import { CAPPED_SHOCKS, capsShocks, expectedPath } from "./log-linear.js";
import { checkResult, parameterSets, targetsOf } from "./predictive.js";
import { Stepper } from "./stepper.js";

export interface ForecastOptions {
  /** How many days ahead. Default 1. */
  horizon?: number;
  /** Probabilities at which to give simulated quantiles of each day's variance and return. */
  quantiles?: readonly number[];
  /** How many paths to simulate, where any are needed. Default 10,000. */
  paths?: number;
  /** Default 1. */
  seed?: Seed;
  /** The regressor on the first `horizon` − 1 forecast days. Without it, its average effect is used. */
  regressor?: Regressor;
}

/** In every list, entry 0 is the day after the last return. */
export interface Forecast {
  kind: "forecast";
  /** The date of the last return, if the fit has dates. */
  origin: string | null;
  /** The day that each entry is for: an ISO date if the fit has dates (holidays are unknown), else "T+1", "T+2" ... */
  targets: string[];
  /** The expected σ² of each day, not summed over days. */
  variance: number[];
  /** Its square root. */
  volatility: number[];
  /** The expected return. */
  mean: number[];
  quantiles: { probability: number; variance: number[]; returns: number[] }[];
  method: "closed form" | "simulation";
  warnings: string[];
}

const MOST_SIMULATED_DAYS = 200_000_000;
const MOST_KEPT_DAYS = 20_000_000;

/** Because the recursion is linear in e², its mean is a weighted mean of a run on rises and a run on falls. */
function linearPath({ distribution, model }: Parts, stepper: Stepper, first: number, horizon: number): number[] {
  const meanSquare = distribution.variance + distribution.mean ** 2;
  const fallShare = horizon > 1 ? distribution.fallSquare() / meanSquare : 0;
  const { residuals, variance } = stepper.path;
  for (let day = first; day < first + horizon; day++) {
    const [afterFalls, afterRises] = [-1, 1].map((sign) => {
      for (let past = Math.max(first, day - model.variance.shockLags); past < day; past++)
        residuals[past] = sign * Math.sqrt(meanSquare * variance[past]);
      return stepper.variance(day);
    });
    variance[day] = afterRises + (afterFalls === afterRises ? 0 : fallShare * (afterFalls - afterRises));
  }
  return Array.from(variance.subarray(first));
}

function closedForm(parts: Parts, stepper: Stepper, first: number, horizon: number): number[] | undefined {
  if (horizon === 1) return [stepper.variance(first)];
  const dynamics = parts.model.variance.dynamics(parts.variance, parts.distribution);
  if (dynamics.form === "log") return expectedPath(dynamics, parts.distribution, stepper.variance(first), horizon);
  return dynamics.power === 2 ? linearPath(parts, stepper, first, horizon) : undefined;
}

function meanPath({ distribution }: Parts, stepper: Stepper, first: number, variances: number[]): number[] {
  // Only an unstandardised distribution has a mean; σ is then taken as the root of the expected variance.
  return variances.map(
    (variance, step) =>
      (stepper.path.returns[first + step] =
        stepper.mean(first + step) + (distribution.mean && distribution.mean * Math.sqrt(variance))),
  );
}

/**
 * Forecasts the variance. From a posterior it is the predictive forecast, averaged over 200 of the draws.
 * @example forecast(fit(returns, model), { horizon: 10 }).variance
 */
export function forecast(result: Fit | Posterior, options: ForecastOptions = {}): Forecast {
  checkResult("forecast", result);
  checkKeys("forecast options", options, ["horizon", "quantiles", "paths", "seed", "regressor"]);
  const { horizon = 1, paths = 10_000, seed = 1, regressor } = options;
  checkInteger("horizon", horizon, 1, 1_000_000);
  const probabilities = Array.from(checkSeries("quantiles", options.quantiles ?? [], 0), (value) =>
    checkProbability("each of quantiles", value),
  );
  const model = regressor ? extendRegressors(result.model, regressor, "horizon - 1", horizon - 1) : result.model;
  const random = new Random(seed, "forecast");
  const sets = parameterSets(result);
  const pathsEach = Math.ceil(checkInteger("paths", paths, 100, 10_000_000) / sets.length);
  const allPaths = pathsEach * sets.length;
  const keep = probabilities.length > 0;
  const checkWork = (most: number): void => {
    if (allPaths * horizon > most)
      throw new Error(`paths × horizon is ${allPaths * horizon}, but at most ${most} days are simulated; lower either`);
  };
  if (keep) checkWork(MOST_KEPT_DAYS);
  const [keptVariances, keptReturns] = [0, 1].map(() =>
    Array.from({ length: keep ? horizon : 0 }, () => new Float64Array(allPaths)),
  );

  const first = result.returns.length;
  const [variance, mean] = [0, 1].map(() => Array<number>(horizon).fill(0));
  const warnings = new Set<string>();
  let method: Forecast["method"] = "closed form";
  sets.forEach((params, set) => {
    const parts = toParts({ model, params });
    const stepper = new Stepper(parts, result.returns, horizon, { sampleLength: first });
    const exact = closedForm(parts, stepper, first, horizon);
    const simulated = Array<number>(horizon).fill(0);
    if (!exact) {
      method = "simulation";
      checkWork(MOST_SIMULATED_DAYS);
    }
    for (let path = 0; (keep || !exact) && path < pathsEach; path++) {
      for (let step = 0; step < horizon; step++) {
        const drawn = stepper.step(first + step, parts.distribution.draw(random));
        simulated[step] += drawn / pathsEach;
        if (!keep) continue;
        keptVariances[step][set * pathsEach + path] = drawn;
        keptReturns[step][set * pathsEach + path] = stepper.path.returns[first + step];
      }
    }
    const expected = exact ?? [stepper.variance(first), ...simulated.slice(1)];
    meanPath(parts, stepper, first, expected).forEach((value, step) => (mean[step] += value / sets.length));
    expected.forEach((value, step) => (variance[step] += value / sets.length));
    if (horizon > 1 && capsShocks(model.variance.dynamics(parts.variance, parts.distribution), parts.distribution))
      warnings.add(CAPPED_SHOCKS);
  });

  if (variance.some((value) => !(value > 0)))
    throw new Error("the forecast variance is not positive; check the regressor's latest values");
  if (horizon > 1 && model.variance.regressors && !regressor)
    warnings.add("Beyond the first day the regressor is unknown, and counts at its average effect.");
  if (result.kind === "fit" && !result.converged)
    warnings.add("The fit did not converge, so this forecast is unreliable.");
  for (const day of [...keptVariances, ...keptReturns]) day.sort();
  const quantileOf = (days: Float64Array[], probability: number): number[] =>
    days.map((day) => quantileSorted(day as unknown as number[], probability));
  return {
    kind: "forecast",
    origin: result.dates?.at(-1) ?? null,
    targets: targetsOf(result, horizon),
    variance,
    volatility: variance.map(Math.sqrt),
    mean,
    quantiles: probabilities.map((probability) => ({
      probability,
      variance: quantileOf(keptVariances, probability),
      returns: quantileOf(keptReturns, probability),
    })),
    method,
    warnings: [...warnings],
  };
}

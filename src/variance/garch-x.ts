import { exp, expm1 } from "../numerics/elementary.js";
import type { Slopes } from "../distributions/distribution.js";
import { checkChoice, checkKeys, checkSeries, isList, type Numbers } from "../numerics/checks.js";
import { sumProducts } from "../numerics/matrix.js";
import { numbered, type Parameter } from "../numerics/parameter.js";
import { quadraticModel } from "./quadratic.js";
import { QuadraticRecursion, type Orders } from "./quadratic-recursion.js";
import { coefficient, type Path, type Recursion, type VarianceModel } from "./variance-model.js";

export interface GarchXOptions {
  /** One value for each return, dated like it: the model lags it by a day. A list of such series gives gamma, gamma2 ... */
  regressor: Numbers | readonly Numbers[];
  /** "exponential" replaces x by (exp(lambda·x) − 1)/lambda. */
  transform?: "none" | "exponential";
}

const ORDERS: Orders = { p: 1, q: 1, asymmetric: false };
const GARCH_PARAMETERS = 3;

/** Manly's transform, (exp(lambda·x) − 1)/lambda, which is x at lambda = 0. */
export function exponentialTransform(x: number, lambda: number): number {
  const product = lambda * x;
  if (Math.abs(product) > 0.1) return (exp(product) - 1) / lambda;
  return product === 0 ? x : expm1(product) / lambda;
}

function transformSlope(x: number, lambda: number, transformed: number): number {
  const product = lambda * x;
  // The closed form cancels near 0.
  if (Math.abs(product) < 1e-3) return x * x * (1 / 2 + product * (1 / 3 + product * (1 / 8 + product / 30)));
  return (x * (1 + lambda * transformed) - transformed) / lambda;
}

function average(values: Float64Array, count: number): number {
  let sum = 0;
  for (let day = 0; day < count; day++) sum += values[day];
  return sum / count;
}

/** A regressor as each day's variance sees it: the day before's, or the sample's mean where that is unknown. */
class LaggedRegressor {
  /** The last two transforms: a sampler keeps returning to its current lambda after a rejected one. */
  private readonly recent: { lambda: number; values: Float64Array }[];
  private readonly sampleLength: number;

  constructor(
    private readonly column: Float64Array,
    path: Path,
  ) {
    this.recent = [0, 1].map(() => ({
      lambda: NaN,
      values: new Float64Array(Math.max(path.variance.length, column.length + 1)),
    }));
    this.sampleLength = Math.min(path.sampleLength, column.length);
  }

  at(lambda: number): Float64Array {
    const { recent, column } = this;
    if (recent[0].lambda !== lambda) recent.reverse();
    const { values } = recent[0];
    if (recent[0].lambda === lambda) return values;
    recent[0].lambda = lambda;
    for (let day = 0; day < column.length; day++) values[day + 1] = exponentialTransform(column[day], lambda);
    values[0] = average(values.subarray(1), this.sampleLength);
    return values.fill(values[0], column.length + 1);
  }

  byLambda(lambda: number, byOffset: Float64Array): number {
    const values = this.at(lambda);
    const byMean = byOffset[0] / this.sampleLength;
    let sum = 0;
    for (let day = 0; day < byOffset.length; day++) {
      const weight = byMean + (day + 1 < byOffset.length ? byOffset[day + 1] : 0);
      sum += weight * transformSlope(this.column[day], lambda, values[day + 1]);
    }
    return sum;
  }
}

function bind(path: Path, columns: readonly Float64Array[], exponential: boolean): Recursion {
  const offsets = new Float64Array(path.variance.length);
  const inner = new QuadraticRecursion(ORDERS, path, offsets);
  const regressors = columns.map((column) => new LaggedRegressor(column, path));
  const lambdaAt = (index: number): number => GARCH_PARAMETERS + columns.length + index;
  const lambda = (params: number[], index: number): number => (exponential ? params[lambdaAt(index)] : 0);
  return {
    run(params: number[], from: number, to: number): void {
      for (let index = 0; index < regressors.length; index++) {
        addScaled(
          offsets,
          regressors[index].at(lambda(params, index)),
          params[GARCH_PARAMETERS + index],
          from,
          to,
          index === 0,
        );
      }
      inner.run(params, from, to);
    },
    pullBack(params: number[], slopes: Slopes, gradient: number[]): number {
      const byMeanSquare = inner.pullBack(params, slopes, gradient);
      regressors.forEach((regressor, index) => {
        gradient[GARCH_PARAMETERS + index] = sumProducts(slopes.byVariance, regressor.at(lambda(params, index)));
        if (!exponential) return;
        gradient[lambdaAt(index)] =
          params[GARCH_PARAMETERS + index] * regressor.byLambda(lambda(params, index), slopes.byVariance);
      });
      return byMeanSquare;
    },
  };
}

function addScaled(
  sums: Float64Array,
  values: Float64Array,
  factor: number,
  from: number,
  to: number,
  first: boolean,
): void {
  if (first) for (let day = from; day < to; day++) sums[day] = factor * values[day];
  else for (let day = from; day < to; day++) sums[day] += factor * values[day];
}

function build(columns: Float64Array[], exponential: boolean): VarianceModel {
  const base = quadraticModel("garch-x", exponential ? "exponential GARCH-X(1,1)" : "GARCH-X(1,1)", ORDERS);
  const units = columns.map((column) => 1 / (average(column.map(Math.abs), column.length) || 1));
  const gammas = numbered("gamma", columns.length).map((name, index): Parameter => ({
    ...coefficient(name, Infinity),
    dimension: 2,
    unit: units[index],
  }));
  const lambdas = numbered("lambda", exponential ? columns.length : 0).map((name, index): Parameter => ({
    name,
    lower: -10,
    upper: 10,
    valid: [-Infinity, Infinity],
    unit: units[index],
  }));
  // A share of omega moves to the regressors. One that can be negative starts at 0, where every variance is positive.
  const positive = columns.map((column) => column.every((value) => value >= 0));
  const start = ([omega, alpha, beta]: number[]): number[] => [
    omega / 2,
    alpha,
    beta,
    ...positive.map((safe) => (safe ? omega / 2 / columns.length : 0)),
    ...lambdas.map(() => 0),
  ];
  return {
    ...base,
    parameters: [...base.parameters, ...gammas, ...lambdas],
    starts: [[0.1, 0.1, 0.8], ...base.starts].map(start),
    bind: (path) => bind(path, columns, exponential),
    dynamics(params, distribution) {
      const dynamics = base.dynamics(params, distribution);
      columns.forEach((column, index) => {
        const lambda = exponential ? params[GARCH_PARAMETERS + columns.length + index] : 0;
        const effects = column.map((x) => exponentialTransform(x, lambda));
        dynamics.intercept += params[GARCH_PARAMETERS + index] * average(effects, effects.length);
      });
      return dynamics;
    },
    regressors: { columns, replace: (others) => build(others, exponential) },
  };
}

/** One series or several, as checked columns. */
export function toColumns(name: string, regressor: GarchXOptions["regressor"]): Float64Array[] {
  if (!isList(regressor) || !isList(regressor[0])) return [checkSeries(name, regressor as Numbers)];
  return (regressor as readonly Numbers[]).map((column, index) => checkSeries(`${name}[${index}]`, column));
}

/** GARCH(1,1) plus γ times the day before's regressor, such as realized variance. */
export function garchX(options: GarchXOptions): VarianceModel {
  checkKeys("garchX options", options, ["regressor", "transform"]);
  const transform = checkChoice("transform", options.transform ?? "none", ["none", "exponential"]);
  const columns = toColumns("regressor", options.regressor);
  if (columns.length > 10) {
    throw new Error(
      `regressor holds ${columns.length} series, but at most 10 are allowed; give one array for each regressor, not one for each day`,
    );
  }
  return build(columns, transform === "exponential");
}

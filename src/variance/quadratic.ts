/** The recursion that ARCH, GARCH, GJR and GARCH-X share: σ² = ω + Σ (α + γ·[e < 0]) e² + Σ β σ² + offset. */
import type { Slopes } from "../distributions/distribution.js";
import { numbered, type Constraint, type Parameter } from "../numerics/parameter.js";
import { STARTING_DYNAMICS, type Path, type Recursion, type VarianceModel } from "./variance-model.js";

/** The parameters are laid out as omega, p alphas, q betas, and p gammas if asymmetric. */
export interface Orders {
  p: number;
  q: number;
  asymmetric: boolean;
}

/** Where each lag's coefficient stands among the parameters. */
const alphaAt = (lag: number): number => lag;
const betaAt = (orders: Orders, lag: number): number => orders.p + lag;
const gammaAt = (orders: Orders, lag: number): number => orders.p + orders.q + lag;

/** Each parameter's weight in the persistence, when half of the squared shock comes from falls. */
function persistenceWeights({ p, q, asymmetric }: Orders): number[] {
  return [0, ...Array<number>(p + q).fill(1), ...Array<number>(asymmetric ? p : 0).fill(0.5)];
}

/** e² if e is negative, else 0, with no branch for the processor to mispredict. */
function fallSquare(residual: number): number {
  return 0.5 * residual * (residual - Math.abs(residual));
}

export class QuadraticRecursion implements Recursion {
  private readonly weights: number[];
  /** The variance and squared shock before the first day. */
  private level: number = NaN;

  /** `offsets` are added to each day's variance. After `pullBack`, `slopes.byVariance` holds the derivatives by them. */
  constructor(
    private readonly orders: Orders,
    private readonly path: Path,
    private readonly offsets?: Float64Array,
  ) {
    this.weights = persistenceWeights(orders);
  }

  private persistence(params: number[]): number {
    return this.weights.reduce((sum, weight, index) => sum + weight * params[index], 0);
  }

  run(params: number[], from: number, to: number): void {
    const { orders, offsets } = this;
    const { residuals, variance, initialVariance, meanSquare } = this.path;
    if (from === 0) {
      const intercept = params[0] + (offsets?.[0] ?? 0);
      this.level = initialVariance === "unconditional" ? intercept / (1 - this.persistence(params)) : meanSquare;
      variance[0] = initialVariance === "presample" ? intercept + this.persistence(params) * meanSquare : this.level;
    }
    const omega = params[0];
    const alpha = params[1];
    const beta = orders.q > 0 ? params[betaAt(orders, 1)] : 0;
    const gamma = orders.asymmetric ? params[gammaAt(orders, 1)] : 0;
    const plain = !orders.asymmetric && offsets === undefined && orders.p < 2 && orders.q < 2;
    const longer = orders.p > 1 || orders.q > 1;
    const first = Math.max(from, 1);
    let previous = variance[first - 1];
    for (let day = first; day < to; day++) {
      const residual = residuals[day - 1];
      let drive = omega + alpha * residual * residual;
      if (!plain) {
        drive += gamma * fallSquare(residual);
        if (offsets !== undefined) drive += offsets[day];
        if (longer) drive += this.furtherLags(params, day);
      }
      previous = drive + beta * previous;
      variance[day] = previous;
    }
  }

  private furtherLags(params: number[], day: number): number {
    const { orders, level } = this;
    const { residuals, variance } = this.path;
    let sum = 0;
    for (let lag = 2; lag <= orders.p; lag++) {
      sum += params[alphaAt(lag)] * (lag > day ? level : residuals[day - lag] ** 2);
      if (orders.asymmetric)
        sum += params[gammaAt(orders, lag)] * (lag > day ? level / 2 : fallSquare(residuals[day - lag]));
    }
    for (let lag = 2; lag <= orders.q; lag++)
      sum += params[betaAt(orders, lag)] * (lag > day ? level : variance[day - lag]);
    return sum;
  }

  pullBack(params: number[], slopes: Slopes, gradient: number[], meanMoves: boolean): number {
    const { orders, level, weights } = this;
    const { residuals, variance, initialVariance } = this.path;
    const { byVariance, byResidual } = slopes;
    const alpha = params[1];
    const beta = orders.q > 0 ? params[betaAt(orders, 1)] : 0;
    const gamma = orders.asymmetric ? params[gammaAt(orders, 1)] : 0;
    const plain = !orders.asymmetric && this.offsets === undefined && orders.p < 2 && orders.q < 2;
    const longer = orders.p > 1 || orders.q > 1;
    gradient.fill(0);
    let byOmega = 0;
    let byAlpha = 0;
    let byBeta = 0;
    let byGamma = 0;
    let byLevel = 0;
    let total = 0;
    for (let day = variance.length - 1; day > 0; day--) {
      const residual = residuals[day - 1];
      total = byVariance[day] + beta * total;
      const pull = total * residual;
      byOmega += total;
      byAlpha += pull * residual;
      byBeta += total * variance[day - 1];
      if (meanMoves) byResidual[day - 1] += 2 * alpha * pull;
      if (!plain) {
        byVariance[day] = total;
        byGamma += total * fallSquare(residual);
        if (meanMoves) byResidual[day - 1] += total * gamma * (residual - Math.abs(residual));
        if (longer) byLevel += this.pullFurtherLags(params, day, slopes, gradient);
      }
    }
    gradient[1] += byAlpha;
    if (orders.q > 0) gradient[betaAt(orders, 1)] += byBeta;
    if (orders.asymmetric) gradient[gammaAt(orders, 1)] += byGamma;

    // The first day: both start-ups that use the parameters have the form intercept + persistence · level.
    const byFirst = byVariance[0] + beta * total;
    const persistence = this.persistence(params);
    const byIntercept = { presample: byFirst, sample: 0, unconditional: (byFirst + byLevel) / (1 - persistence) }[
      initialVariance
    ];
    byVariance[0] = byIntercept;
    gradient[0] = byOmega + byIntercept;
    weights.forEach((weight, index) => (gradient[index] += weight * level * byIntercept));
    return { presample: byLevel + persistence * byFirst, sample: byLevel + byFirst, unconditional: 0 }[initialVariance];
  }

  /** Returns the derivative by the presample level. */
  private pullFurtherLags(
    params: number[],
    day: number,
    { byVariance, byResidual }: Slopes,
    gradient: number[],
  ): number {
    const { orders, level } = this;
    const { residuals, variance } = this.path;
    const total = byVariance[day];
    let byLevel = 0;
    for (let lag = 2; lag <= orders.p; lag++) {
      const alpha = params[alphaAt(lag)];
      const gamma = orders.asymmetric ? params[gammaAt(orders, lag)] : 0;
      const residual = lag > day ? 0 : residuals[day - lag];
      gradient[alphaAt(lag)] += total * (lag > day ? level : residual * residual);
      if (orders.asymmetric) gradient[gammaAt(orders, lag)] += total * (lag > day ? level / 2 : fallSquare(residual));
      if (lag > day) byLevel += total * (alpha + gamma / 2);
      else byResidual[day - lag] += total * (2 * alpha * residual + gamma * (residual - Math.abs(residual)));
    }
    for (let lag = 2; lag <= orders.q; lag++) {
      gradient[betaAt(orders, lag)] += total * (lag > day ? level : variance[day - lag]);
      if (lag > day) byLevel += total * params[betaAt(orders, lag)];
      else byVariance[day - lag] += total * params[betaAt(orders, lag)];
    }
    return byLevel;
  }
}

export const varianceIntercept: Parameter = {
  name: "omega",
  lower: 1e-12,
  upper: Infinity,
  valid: [0, Infinity],
  dimension: 2,
};

export function coefficient(name: string, upper: number = 1): Parameter {
  return { name, lower: 0, upper, valid: [0, Infinity] };
}

function quadraticStarts({ p, q, asymmetric }: Orders): number[][] {
  const spread = (total: number, count: number, lag?: number): number[] =>
    Array.from({ length: count }, (_, index) => (lag === undefined ? total / count : index === lag ? total : 0));
  const start = (reaction: number, memory: number, shockLag?: number, memoryLag?: number): number[] => [
    1 - reaction - memory,
    ...spread(asymmetric ? reaction / 2 : reaction, p, shockLag),
    ...spread(memory, q, memoryLag),
    ...(asymmetric ? spread(reaction, p, shockLag) : []),
  ];
  if (q === 0) return [0.3, 0.03, 0.85, 0.15, 0.55].map((reaction) => start(reaction, 0));
  const starts = STARTING_DYNAMICS.map(([reaction, memory]) => start(reaction, memory, 0, 0));
  return p > 1 || q > 1 ? [...starts, start(0.1, 0.85), start(0.15, 0.8, undefined, q - 1)] : starts;
}

export function quadraticModel(name: string, label: string, orders: Orders): VarianceModel {
  const { p, q, asymmetric } = orders;
  const [alphas, betas, gammas] = [numbered("alpha", p), numbered("beta", q), numbered("gamma", asymmetric ? p : 0)];
  const parameters: Parameter[] = [
    varianceIntercept,
    ...alphas.map((alpha) => coefficient(alpha, asymmetric ? 2 : 1)),
    ...betas.map((beta) => coefficient(beta)),
    ...gammas.map((gamma) => ({ name: gamma, lower: -2, upper: 2 })),
  ];
  const weights = persistenceWeights(orders);
  const constraints: Constraint[] = [
    {
      weights: Object.fromEntries(parameters.slice(1).map((parameter, index) => [parameter.name, weights[index + 1]])),
      limit: 1,
      meaning: "the persistence is at its limit of 1, so shocks never fade and there is no long-run variance",
    },
    ...gammas.map((gamma, index) => ({
      weights: { [alphas[index]]: -1, [gamma]: -1 },
      limit: 0,
      meaning: `${alphas[index]} + ${gamma} is at its limit of 0, so falls add nothing to the variance`,
    })),
  ];
  return {
    name,
    label,
    parameters,
    constraints,
    starts: quadraticStarts(orders),
    shockLags: p,
    bind: (path) => new QuadraticRecursion(orders, path),
    dynamics(params, law) {
      const sum = (from: number, count: number): number => params.slice(from, from + count).reduce((a, b) => a + b, 0);
      const falls = asymmetric ? sum(gammaAt(orders, 1), p) * law.fallSquare() : 0;
      const persistence = sum(1, p) * (law.variance + law.mean ** 2) + sum(betaAt(orders, 1), q) + falls;
      return { form: "power", power: 2, intercept: params[0], persistence };
    },
  };
}

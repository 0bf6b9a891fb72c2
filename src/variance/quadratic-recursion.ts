/** The recursion that ARCH, GARCH, GJR and GARCH-X share: σ² = ω + Σ (α + γ·[e < 0]) e² + Σ β σ² + offset. */
import type { Slopes } from "../distributions/distribution.js";
import type { Path, Recursion } from "./variance-model.js";

/** The parameters are laid out as omega, p alphas, q betas, and p gammas if asymmetric. */
export interface Orders {
  p: number;
  q: number;
  asymmetric: boolean;
}

/** Where each lag's coefficient stands among the parameters. */
const alphaAt = (lag: number): number => lag;
export const betaAt = (orders: Orders, lag: number): number => orders.p + lag;
export const gammaAt = (orders: Orders, lag: number): number => orders.p + orders.q + lag;

/** Each parameter's weight in the persistence, when half of the squared shock comes from falls. */
export function persistenceWeights({ p, q, asymmetric }: Orders): number[] {
  return [0, ...Array<number>(p + q).fill(1), ...Array<number>(asymmetric ? p : 0).fill(0.5)];
}

/** e² if e is negative, else 0, with no branch for the processor to mispredict. */
function fallSquare(residual: number): number {
  return 0.5 * residual * (residual - Math.abs(residual));
}

const NO_OFFSETS = new Float64Array(1);

/** The two hot loops. They hold no call and no branch: V8 stops hoisting checks out of a loop with a branch never taken. */
function firstLags(
  omega: number,
  alpha: number,
  beta: number,
  { residuals, variance }: Path,
  offsets: Float64Array = NO_OFFSETS,
  from: number,
  to: number,
): void {
  const stride = offsets === NO_OFFSETS ? 0 : 1;
  let previous = variance[from - 1];
  for (let day = from; day < to; day++) {
    const residual = residuals[day - 1];
    previous = omega + offsets[day * stride] + alpha * residual * residual + beta * previous;
    variance[day] = previous;
  }
}

/** Turns `byVariance` into whole derivatives, through later days too, and adds those by omega, alpha and beta to `sums`. */
function pullFirstLags(
  alpha: number,
  beta: number,
  { residuals, variance }: Path,
  { byVariance, byResidual }: Slopes,
  sums: Float64Array,
  from: number,
  to: number,
): void {
  const doubled = 2 * alpha;
  let byOmega = 0;
  let byAlpha = 0;
  let byBeta = 0;
  let total = to < variance.length ? byVariance[to] : 0;
  for (let day = to - 1; day >= from; day--) {
    const residual = residuals[day - 1];
    total = byVariance[day] + beta * total;
    byVariance[day] = total;
    const pull = total * residual;
    byOmega += total;
    byAlpha += pull * residual;
    byBeta += total * variance[day - 1];
    byResidual[day - 1] += doubled * pull;
  }
  sums[0] += byOmega;
  sums[1] += byAlpha;
  sums[2] += byBeta;
}

export class QuadraticRecursion implements Recursion {
  private readonly weights: number[];
  /** Whether the first lags are all there is. */
  private readonly plain: boolean;
  /** The variance and squared shock before the first day. */
  private level: number = NaN;

  /** `offsets` are added to each day's variance. After `pullBack`, `slopes.byVariance` holds the derivatives by them. */
  constructor(
    private readonly orders: Orders,
    private readonly path: Path,
    private readonly offsets?: Float64Array,
  ) {
    this.weights = persistenceWeights(orders);
    this.plain = orders.p === 1 && orders.q < 2 && !orders.asymmetric;
  }

  private persistence(params: number[]): number {
    return this.weights.reduce((sum, weight, index) => sum + weight * params[index], 0);
  }

  run(params: number[], from: number, to: number): void {
    const { orders, offsets } = this;
    const { variance, initialVariance, meanSquare } = this.path;
    if (from === 0) {
      const intercept = params[0] + (offsets?.[0] ?? 0);
      this.level = initialVariance === "unconditional" ? intercept / (1 - this.persistence(params)) : meanSquare;
      variance[0] = initialVariance === "presample" ? intercept + this.persistence(params) * meanSquare : this.level;
    }
    const beta = orders.q > 0 ? params[betaAt(orders, 1)] : 0;
    const first = Math.max(from, 1);
    if (this.plain) return firstLags(params[0], params[1], beta, this.path, offsets, first, to);
    for (let day = first; day < to; day++) {
      firstLags(params[0] + this.furtherTerms(params, day), params[1], beta, this.path, offsets, day, day + 1);
    }
  }

  /** What asymmetry and the lags after the first add to a day's variance. */
  private furtherTerms(params: number[], day: number): number {
    const { orders, level } = this;
    const { residuals, variance } = this.path;
    let sum = 0;
    for (let lag = 1; lag <= orders.p; lag++) {
      if (lag > 1) sum += params[alphaAt(lag)] * (lag > day ? level : residuals[day - lag] * residuals[day - lag]);
      if (orders.asymmetric)
        sum += params[gammaAt(orders, lag)] * (lag > day ? level / 2 : fallSquare(residuals[day - lag]));
    }
    for (let lag = 2; lag <= orders.q; lag++)
      sum += params[betaAt(orders, lag)] * (lag > day ? level : variance[day - lag]);
    return sum;
  }

  pullBack(params: number[], slopes: Slopes, gradient: number[]): number {
    const { orders, level, weights } = this;
    const { variance, initialVariance } = this.path;
    const { byVariance } = slopes;
    const beta = orders.q > 0 ? params[betaAt(orders, 1)] : 0;
    const sums = new Float64Array(3);
    const stride = orders.q < 2 ? variance.length : 1;
    gradient.fill(0);
    let byLevel = 0;
    for (let to = variance.length; to > 1; to -= stride) {
      const from = Math.max(1, to - stride);
      pullFirstLags(params[1], beta, this.path, slopes, sums, from, to);
      if (this.plain) break;
      for (let day = from; day < to; day++) byLevel += this.pullFurtherTerms(params, day, slopes, gradient);
    }
    gradient[1] = sums[1];
    if (orders.q > 0) gradient[betaAt(orders, 1)] = sums[2];

    // The first day: both start-ups that use the parameters have the form intercept + persistence · level.
    const byFirst = byVariance[0] + (variance.length > 1 ? beta * byVariance[1] : 0);
    const persistence = this.persistence(params);
    const byIntercept = { presample: byFirst, sample: 0, unconditional: (byFirst + byLevel) / (1 - persistence) }[
      initialVariance
    ];
    byVariance[0] = byIntercept;
    gradient[0] = sums[0] + byIntercept;
    weights.forEach((weight, index) => (gradient[index] += weight * level * byIntercept));
    return { presample: byLevel + persistence * byFirst, sample: byLevel + byFirst, unconditional: 0 }[initialVariance];
  }

  /** Returns the derivative by the presample level. */
  private pullFurtherTerms(
    params: number[],
    day: number,
    { byVariance, byResidual }: Slopes,
    gradient: number[],
  ): number {
    const { orders, level } = this;
    const { residuals, variance } = this.path;
    const total = byVariance[day];
    let byLevel = 0;
    for (let lag = 1; lag <= orders.p; lag++) {
      const alpha = lag > 1 ? params[alphaAt(lag)] : 0;
      const gamma = orders.asymmetric ? params[gammaAt(orders, lag)] : 0;
      const residual = lag > day ? 0 : residuals[day - lag];
      if (lag > 1) gradient[alphaAt(lag)] += total * (lag > day ? level : residual * residual);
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

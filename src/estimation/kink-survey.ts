/** A kink of the likelihood may hide another maximum behind it, and a cusp may be one. This finds the best nearby. */
import { advance, apply, dot, unitVector, zeros, type Matrix } from "../numerics/matrix.js";
import { maximise, safeShare, type LocalOptimum, type Problem } from "../numerics/optimiser.js";
import { bestStep, touches } from "../numerics/region.js";
import { kinkPower, searchLocally } from "./kinks.js";
import type { FitObjective } from "./objective.js";

/** The mean held on a kink, or kept between two: either way the likelihood is smooth. */
interface Piece extends Pick<Problem, "constraints" | "held"> {
  point: number[];
  /** The maximum there, as far as one step shows it. */
  promise: number;
}

const MOST_PIECES_A_SIDE = 600;
const MOST_FINISHED = 6;

class Survey {
  readonly pieces: Piece[] = [];
  /** How far the kinks have been seen to raise the likelihood on the way out from the optimum. */
  roughness: number = 0;
  /** How far they are expected to, unseen. */
  readonly margin: number;
  /** The optimum's curvature, but for the mean's: the kinks have blown that up, and between them it is about 1 a day. */
  readonly metric: Matrix;
  readonly power: number;
  private readonly mu: number;
  private top: number;

  constructor(
    private readonly objective: FitObjective,
    private readonly from: LocalOptimum,
    private readonly kinks: Float64Array,
  ) {
    const days = objective.likelihood.path.returns.length;
    this.metric = from.curvature.map((row, axis) => (axis === 0 ? unitVector(row.length, 0, days) : row.with(0, 0)));
    this.power = kinkPower(objective, from.point);
    const years = days / 250;
    this.margin = this.power < 0.7 ? 0.3 / Math.sqrt(years) : (this.power < 1 ? 0.03 : 0.002) / years;
    this.mu = objective.toValues(from.point)[0];
    this.top = from.value;
    const above = kinks.findIndex((kink) => kink >= this.mu);
    // Among cusps the search may have stalled short of the maximum of its own piece.
    if (this.power < 1 && above > 0 && kinks[above] !== this.mu)
      this.pieces.push({ ...this.pieceAt(from.point, kinks[above - 1], kinks[above]), promise: from.value });
    this.walk(
      -1,
      kinks.findLastIndex((kink) => kink <= this.mu),
    );
    this.walk(1, above);
  }

  /** Goes outward kink by kink while the likelihood stays near its top, and then looks further at doubling strides. */
  private walk(side: number, first: number): void {
    const { kinks, power } = this;
    const longestStride = power < 0.7 ? 64 : power < 1 ? 2 : 1;
    const most = this.pieces.length + MOST_PIECES_A_SIDE;
    let { point, value: lowest } = this.from;
    for (let index = first, stride = 1; stride <= longestStride && this.pieces.length < most; index += side * stride) {
      if (kinks[index] === undefined || kinks[index + side] === undefined) return;
      let near = false;
      for (const other of power < 1 && kinks[index] !== this.mu ? [index, index + side] : [index + side]) {
        const piece = this.pieceAt(point, kinks[index], kinks[other]);
        if (piece.promise === -Infinity) continue;
        this.pieces.push(piece);
        point = piece.point;
        lowest = Math.min(lowest, piece.promise);
        this.top = Math.max(this.top, piece.promise);
        this.roughness = Math.max(this.roughness, piece.promise - lowest);
        near ||= piece.promise > this.top - 1.5 * this.roughness - this.margin;
      }
      stride = near ? 1 : 2 * stride;
    }
  }

  private pieceAt(from: number[], kink: number, other: number): Piece {
    const { objective } = this;
    const axis = unitVector(from.length, 0);
    if (kink === other) return this.stepWithin(objective.onKink(from, kink), objective.constraints, [axis]);
    const [lower, upper] = [Math.min(kink, other), Math.max(kink, other)].map((mu) => mu / objective.coordinates.scale);
    // At a cusp the slope is infinite.
    const inset = (this.power < 1 ? 0.02 : 1e-6) * (upper - lower);
    const edges = [
      { weights: axis, limit: upper - inset },
      { weights: unitVector(from.length, 0, -1), limit: -lower - inset },
    ];
    return this.stepWithin(from.with(0, (lower + upper) / 2), [...objective.constraints, ...edges], []);
  }

  private stepWithin(point: number[], constraints: Piece["constraints"], held: Matrix): Piece {
    const { objective, metric } = this;
    const gradient = zeros(point.length);
    const value = objective.evaluate(point, gradient);
    if (value === -Infinity) return { point, constraints, held, promise: value };
    const whole = bestStep(point, gradient, metric, constraints, held);
    const step = advance(zeros(point.length), whole, safeShare(point, whole));
    const expected = dot(gradient, step) - 0.5 * dot(step, apply(metric, step));
    if (expected < 0.01) return { point, constraints, held, promise: value + expected };
    // A larger gain is believed only as far as it can be seen.
    for (const share of [1, 0.2]) {
      const onward = advance(point, step, share);
      const gained = objective.evaluate(onward) - value;
      const promise = value + Math.min(expected, 1.5 * gained, gained + 0.5);
      if (gained > 0) return { point: onward, constraints, held, promise };
    }
    return { point, constraints, held, promise: value };
  }
}

/** The best of the local maxima that the kinks make around this one. The mean must be constant. */
export function crossKinks(objective: FitObjective, start: LocalOptimum): LocalOptimum {
  const sorted = objective.likelihood.path.returns.slice().sort();
  const kinks = sorted.filter((kink, index) => kink !== sorted[index - 1]);
  const smooth = {
    evaluate: objective.evaluate.bind(objective),
    curvature: objective.curvature.bind(objective),
    noise: objective.noise,
  };
  let best = start;
  const abandon = (_point: number[], value: number, rise: number): boolean =>
    rise < Math.min(0.01, 0.02 * (best.value - value));
  for (let round = 0; round < 5; round++) {
    const before = best.value;
    const { pieces, roughness, margin, metric, power } = new Survey(objective, best, kinks);
    const doubt = roughness + (power < 1 ? margin : 1e-5);
    const promising = pieces.filter(({ promise }) => promise > before - doubt).sort((a, b) => b.promise - a.promise);
    for (const { point, constraints, held } of promising.slice(0, MOST_FINISHED)) {
      const local = maximise({ ...smooth, constraints, held }, point, {
        abandon,
        curvature: power < 0.7 ? undefined : metric,
      });
      if (!(local.value > best.value + 1e-9 && objective.isInvertible(local.point))) continue;
      const atEdge = constraints.slice(objective.constraints.length).some((edge) => touches(edge, local.point));
      best = atEdge ? searchLocally(objective, local.point, { curvature: local.curvature }) : local;
    }
    if (best.value - before < Math.min(1, 0.1 * doubt)) break;
  }
  return best;
}

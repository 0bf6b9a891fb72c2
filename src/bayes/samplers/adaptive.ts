import { exp, log } from "../../numerics/elementary.js";
import { scatter, type Matrix } from "../../numerics/matrix.js";
import { localEllipse } from "../chain-start.js";
import { Ellipse } from "../ellipse.js";
import { accepts, type Sampler } from "./sampler.js";

/**
 * Each iteration makes two joint Metropolis-Hastings moves: an independent draw from a multivariate t, which
 * crosses the whole posterior in one step, and a random walk, which keeps moving wherever that t fits badly.
 * Both learn their shape during burn-in only, so the kept draws come from one fixed, valid chain.
 */
export const adaptive: Sampler = (target, start, random) => {
  let point = target.coordinates.toPoint(start.values);
  let state = target.atPoint(point);
  let ellipse = localEllipse(target, point);
  let logStride = log(2.38 / Math.sqrt(point.length));
  const history: Matrix = [];
  let nextUpdate = 50;

  function move(proposal: number[], correction: number): number {
    const next = target.atPoint(proposal);
    const logRatio = next.logDensity - state.logDensity + correction;
    if (accepts(logRatio, random)) [point, state] = [proposal, next];
    return exp(Math.min(0, logRatio));
  }

  function learn(): void {
    const recent = history.slice(Math.floor(history.length / 4));
    const { centre, covariance } = scatter(recent);
    // A little of the old shape guards against a history that has hardly moved.
    const keep = 10 / (10 + recent.length);
    const blended = covariance.map((row, axis) =>
      row.map((entry, other) => (1 - keep) * entry + keep * ellipse.covariance[axis][other]),
    );
    ellipse = new Ellipse(centre, blended);
  }

  /** Proposals outside the constraints cost nothing, and redrawing them scales the proposal density by a constant. */
  function drawAllowed(): number[] {
    let proposal = ellipse.drawStudent(random);
    for (let attempt = 0; attempt < 10 && !target.allows(proposal); attempt++) proposal = ellipse.drawStudent(random);
    return proposal;
  }

  return (burning) => {
    const independent = drawAllowed();
    move(independent, ellipse.logStudent(point) - ellipse.logStudent(independent));
    const chance = move(ellipse.drawNormal(random, exp(logStride), point), 0);
    if (burning) {
      history.push(point);
      logStride += (chance - 0.25) / Math.sqrt(history.length + 10);
      if (history.length >= nextUpdate) {
        learn();
        nextUpdate *= 1.2;
      }
    }
    return state;
  };
};

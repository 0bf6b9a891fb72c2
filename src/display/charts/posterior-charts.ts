import { checkPosterior } from "../../bayes/marginal-likelihood.js";
import type { Posterior } from "../../bayes/sample.js";
import { grid, histogram, plot } from "./plot.js";
import type { Chart } from "./theme.js";

/**
 * Each parameter's draws in order, one colour for each chain.
 * @example traceChart(await sample(returns, { variance: garch() }, { chains: 2 }));
 */
export function traceChart(posterior: Posterior): Chart {
  checkPosterior("posterior", posterior);
  const length = posterior.logLikelihoods.length / posterior.chains;
  const x = grid(1, length, length).map(Math.round);
  const panels = Object.entries(posterior.draws).map(([name, draws]) => {
    const layers = Array.from({ length: posterior.chains }, (_, chain) => ({
      name: `Chain ${chain + 1}`,
      x,
      y: draws.subarray(chain * length, (chain + 1) * length),
    }));
    return { x: "Draw after burn-in", y: name, layers, height: 120 };
  });
  return plot(panels, 2);
}

/**
 * Each parameter's histogram, with its 95% HPD interval marked.
 * @example posteriorChart(await sample(returns, { variance: garch() }));
 */
export function posteriorChart(posterior: Posterior): Chart {
  checkPosterior("posterior", posterior);
  const panels = Object.entries(posterior.draws).map(([name, draws]) => {
    return {
      x: { title: name, rules: posterior.summary[name].hpd },
      y: "Posterior density",
      layers: [histogram("Draws", draws)],
      height: 120,
    };
  });
  return plot(panels, 2);
}

/**
 * FAULTY on purpose: samplers that bring back the tables of Saputri, Nugroho and Setiawan. None of them draws from the
 * posterior. They are made of the valid sampler's steps, which `sample` runs with `sampler: "latent"`.
 */
import { ALPHA, NU, OMEGA, SKEW, type LatentChain } from "../../bayes/samplers/latent-chain.js";
import type { Conditional } from "../../bayes/samplers/latent-conditionals.js";
import type { Iteration } from "../../bayes/samplers/latent.js";

/** Which returns, scaled by the latent z or not, shape the proposal for alpha, and which decide on it. */
type Returns = "scaled" | "unscaled";

function stepAsPrinted(chain: LatentChain, index: number, proposing: Conditional, deciding: Conditional): void {
  const value = chain.propose(index, proposing)?.value;
  // Freeing a stranded chain in burn-in is our addition, so it is off.
  if (value !== undefined) chain.decide({ index, value, correction: 0, stranded: false }, deciding, false);
}

function withoutProposalDensity(inProposal: Returns, inRatio: Returns): Iteration {
  return (chain, burning) => {
    if (chain.mixed) {
      const { nu, skew } = chain.updateLatent();
      stepAsPrinted(chain, NU, nu, nu);
      // The paper draws this one directly, with no ratio to get wrong.
      chain.step(SKEW, skew, burning);
    }
    const omega = chain.omegaGiven(chain.scaled);
    stepAsPrinted(chain, OMEGA, omega, omega);
    stepAsPrinted(chain, ALPHA, chain.alphaGiven(chain[inProposal]), chain.alphaGiven(chain[inRatio]));
  };
}

/**
 * All leave the proposal density out of the acceptance ratio, as the paper's text does. The last two also leave z out of
 * the ratio for alpha (the paper's b), or out of its whole step. We infer that from the tables: the equations do have z.
 */
export const FAULTY_SAMPLERS = {
  "as printed": withoutProposalDensity("scaled", "scaled"),
  "unscaled ratio": withoutProposalDensity("scaled", "unscaled"),
  "unscaled step": withoutProposalDensity("unscaled", "unscaled"),
};

export type Fault = keyof typeof FAULTY_SAMPLERS;

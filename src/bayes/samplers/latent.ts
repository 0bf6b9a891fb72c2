import { ALPHA, LatentChain, NU, OMEGA, SKEW } from "./latent-chain.js";
import type { Sampler } from "./sampler.js";

/** Updates the latent variables and each parameter once. */
export type Iteration = (chain: LatentChain, burning: boolean) => void;

export const validIteration: Iteration = (chain, burning) => {
  if (chain.mixed) {
    const { nu, skew } = chain.updateLatent();
    chain.step(NU, nu, burning);
    chain.step(SKEW, skew, burning);
  }
  chain.step(OMEGA, chain.omegaGiven(chain.scaled), burning);
  chain.step(ALPHA, chain.alphaGiven(chain.scaled), burning);
};

/**
 * The sampler of Saputri, Nugroho and Setiawan for ARCH(1): R = σ·√z·(skew + ξ), with latent z ~ IG(nu/2, nu/2).
 * Given z the model is normal. Each of omega, alpha and nu takes an independence step from a normal at its
 * conditional mode, with the proposal density in the acceptance ratio, which the paper's text leaves out.
 */
export const latent: Sampler = (target, start, random) => {
  const chain = new LatentChain(target, start, random);
  return (burning) => {
    validIteration(chain, burning);
    const values = chain.values.slice();
    return { values, logLikelihood: burning ? NaN : target.likelihood.evaluate(values) };
  };
};

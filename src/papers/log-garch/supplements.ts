/** A second vintage of the S&P 500, with which the notebook measures what a change of vintage does to each model. */
import { between, combine, inOrder, logRatio, transform, withoutZeros } from "../dated.js";
import { FALLBACKS } from "../fallbacks.js";
import type { Supplement } from "../recipe.js";

export const LOG_GARCH_SUPPLEMENTS: Record<string, Supplement> = {
  "sp500-2017-earlier": {
    label: "S&P 500, earlier vintage",
    recipe: {
      standing: "close",
      origin: "Oxford-Man Realized Library v0.2 (R package timevarcorr), open to close, zero returns dropped",
      nearness: "It ends on 4 December 2017, and the first quarter of 2000 comes from v0.3 (R package dccmidas).",
      async build(read) {
        const [fractions] = await read("timevarcorr_stockprice.rda", "SP500");
        const [close, open] = await read("dccmidas_sp500.rda", "close_price", "open_price");
        const firstQuarter = between(combine(close, open, logRatio), "2000", "2000-04-02");
        return { returns: withoutZeros(inOrder([...firstQuarter, ...transform(fractions, (value) => 100 * value)])) };
      },
    },
    fallback: {
      standing: "proxy",
      origin: "Yahoo Finance's S&P 500 (bundled), open to close, to 4 December 2017, zero returns dropped",
      nearness: "No second vintage: it only ends sooner than the other stand-in for this index.",
      async build(read) {
        const { returns } = await FALLBACKS["sp500-2017"].build(read);
        return { returns: between(returns, "2000", "2017-12-04") };
      },
    },
  },
};

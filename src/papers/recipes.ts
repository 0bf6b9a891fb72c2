/** How each dataset is built from the pinned public files. */
import {
  between,
  carriedForward,
  combine,
  demeaned,
  inOrder,
  logRatio,
  returnsOf,
  transform,
  weekdays,
  withoutZeros,
  type Dated,
} from "./dated.js";
import type { Recipe } from "./recipe.js";

const BANK_INDONESIA = "bi_kurs_transaksi_usd_2001_2026.xlsx";
const OXFORD_MAN = "Oxford-Man Realized Library";
const EXACT = "It gives the paper's own summary statistics.";
type Read = Parameters<Recipe["build"]>[0];

async function buyingRates(read: Read, first: string, last: string): Promise<Dated> {
  const [rates] = await read(BANK_INDONESIA, "Kurs Beli");
  return weekdays(between(rates, first, last));
}

async function openToClose(read: Read, file: string): Promise<Dated> {
  const [close, open] = await read(file, "close_price", "open_price");
  return combine(close, open, logRatio);
}

function crossRate(currency: "JPY" | "EUR"): Recipe {
  return {
    standing: "close",
    origin: `Bank Indonesia's USD buying rate, crossed to ${currency} with Tokyo quotes`,
    nearness:
      "A reconstruction: the paper has the bank's own rate for this currency, and the quotes' file names no source.",
    async build(read) {
      const rupiah = await buyingRates(read, "2009-01-05", "2014-12-31");
      const [dollar, euro] = (await read("tokyo_fixing_jpy_quotes_2002_2019.csv", "USD", "EUR")).map((yen) =>
        carriedForward(yen, rupiah),
      );
      const numerator = currency === "JPY" ? rupiah : combine(rupiah, euro, (a, b) => a * b);
      return { returns: demeaned(returnsOf(combine(numerator, dollar, (a, b) => a / b))) };
    },
  };
}

/** `gap` is the close of 2019-06-19 where this download has none and earlier ones do. */
function stock(file: string, gap?: number): Recipe {
  return {
    standing: "exact",
    origin: `Yahoo Finance closes of ${file.slice(0, 7)} in 2019, holiday rows kept`,
    nearness: "It gives the data columns of the paper's Tables 2 and 3.",
    async build(read) {
      const [close] = await read(file, "Close");
      if (gap) close.set("2019-06-19", gap);
      return { returns: returnsOf(between(inOrder(close), "2019-01-01", "2019-12-30")) };
    },
  };
}

function indexTo2017(file: string, host: string): Recipe {
  return {
    standing: "close",
    origin: `${OXFORD_MAN} v0.3 (R package ${host}), open to close, zero returns dropped`,
    nearness: "The same library as the paper's, whose vintage is unknown.",
    build: async (read) => ({ returns: withoutZeros(between(await openToClose(read, file), "2000", "2018")) }),
  };
}

const REALIZED =
  "It has 5-minute realized volatility where the paper has 10-minute, and ends in mid-2020, some 150 days sooner.";

export const RECIPES = {
  "usd-idr": {
    standing: "exact",
    origin: "Bank Indonesia's USD buying rate on the weekdays of 2010 to 2017, zero returns dropped",
    nearness: EXACT,
    async build(read) {
      const rates = await buyingRates(read, "2010", "2018");
      return { returns: withoutZeros(returnsOf(rates)), prices: rates.size };
    },
  },
  "jpy-idr": crossRate("JPY"),
  "eur-idr": crossRate("EUR"),
  smgr: stock("SMGR.JK_2018_2023.csv", 11600),
  jsmr: stock("JSMR.JK_2018_2023.csv", 5850),
  mncn: stock("MNCN.JK_2015_2020.csv"),
  "ftse-2013": {
    standing: "close",
    origin: `${OXFORD_MAN} v0.2 (R package timevarcorr), open to close`,
    nearness: "The paper's vintage, except that the first quarter of 2000 comes from v0.3 (R package dccmidas).",
    async build(read) {
      const [later] = await read("timevarcorr_stockprice.rda", "FTSE100");
      const earlier = between(await openToClose(read, "dccmidas_ftse100.rda"), "2000", "2000-04-02");
      return { returns: inOrder([...earlier, ...transform(between(later, "2000", "2014"), (value) => 100 * value)]) };
    },
  },
  "sp500-2017": indexTo2017("dccmidas_sp500.rda", "dccmidas"),
  "djia-2017": indexTo2017("HARModel_DJIRM.RData", "HARModel"),
  "nifty-2017": {
    standing: "proxy",
    origin: `${OXFORD_MAN} (R package MDSV), close to close`,
    nearness: "The paper's returns are open to close, which leaves out the night and is much calmer.",
    build: async (read) => ({ returns: between((await read("MDSV_nifty50.rda", "r"))[0], "2000", "2018") }),
  },
  "ftse-rv": {
    standing: "close",
    origin: `${OXFORD_MAN} v0.3 (R packages dccmidas and MDSV), open to close`,
    nearness: REALIZED,
    build: async (read) => ({
      returns: await openToClose(read, "dccmidas_ftse100.rda"),
      rv: transform((await read("MDSV_ftse.rda", "rv"))[0], Math.sqrt),
    }),
  },
  "sp500-rv": {
    standing: "close",
    origin: `${OXFORD_MAN} v0.3 (R package dccmidas), open to close`,
    nearness: REALIZED,
    async build(read) {
      const [close, open, variance] = await read("dccmidas_sp500.rda", "close_price", "open_price", "rv5");
      return { returns: combine(close, open, logRatio), rv: transform(variance, (value) => 100 * Math.sqrt(value)) };
    },
  },
} satisfies Record<string, Recipe>;

export type RecipeName = keyof typeof RECIPES;
export const DATASET_NAMES: string[] = Object.keys(RECIPES);

export const LABELS: Record<RecipeName, string> = {
  "usd-idr": "USD/IDR",
  "jpy-idr": "JPY/IDR",
  "eur-idr": "EUR/IDR",
  smgr: "SMGR",
  jsmr: "JSMR",
  mncn: "MNCN",
  "ftse-2013": "FTSE 100",
  "sp500-2017": "S&P 500",
  "djia-2017": "DJIA",
  "nifty-2017": "Nifty",
  "ftse-rv": "FTSE 100",
  "sp500-rv": "S&P 500",
};

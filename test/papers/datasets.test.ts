import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { daysAfter } from "../../src/forecasting/calendar.js";
import { DATASET_NAMES, findDataset } from "../../src/notebook.js";
import { sha256 } from "../../src/files/used-files.js";
import { scratchFolder } from "../support.js";

const { folder } = scratchFolder();
const FILE = "MNCN.JK_2015_2020.csv";
const content = Buffer.from(
  ["Date,Close", ...daysAfter("2019-01-01", 30, false).map((date, day) => `${date},${100 + day * day}`)].join("\n"),
);

let requests = 0;
const server = createServer((request, response) => {
  requests++;
  if (request.url === "/good") return response.end(content);
  response.writeHead(404).end();
});
await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
afterAll(() => server.close().closeAllConnections());

let count = 0;
function places(route, more = {}) {
  const base = join(folder, String(count++));
  const sources = [
    {
      file: FILE,
      url: `http://127.0.0.1:${server.address().port}/${route}`,
      sha256: sha256(content),
      bytes: content.length,
    },
  ];
  return {
    sources,
    folder: undefined,
    cache: join(base, "cache"),
    local: join(base, "local"),
    offline: false,
    timeoutSeconds: 20,
    ...more,
  };
}

test("a download is checked, cached, and not repeated", async () => {
  const shares = [];
  const where = places("good", { onProgress: (_, share) => shares.push(share) });
  const dataset = await findDataset("mncn", where);
  expect(dataset).toMatchObject({ standing: "exact", notes: [] });
  expect(dataset.returns[0]).toBeCloseTo(100 * Math.log(1.01), 12);
  expect([shares.at(-1), readdirSync(where.cache)]).toEqual([1, [FILE]]);
  const before = requests;
  expect(await findDataset("mncn", { ...where, offline: true })).toEqual(dataset);
  expect(await findDataset("mncn", places("good", { folder: where.cache }))).toEqual(dataset);
  expect(requests).toBe(before);

  writeFileSync(join(where.cache, FILE), "spoilt");
  expect((await findDataset("mncn", { ...where, offline: true })).notes[0]).toMatch(/wrong SHA-256/);
  await findDataset("mncn", where);
  expect(readFileSync(join(where.cache, FILE))).toEqual(content);
});

test("a download that fails gives one line and the fallback, and leaves nothing", async () => {
  const where = places("missing");
  expect(await findDataset("mncn", where)).toMatchObject({
    standing: "simulated",
    notes: [expect.stringMatching(/404/)],
  });
  expect(existsSync(where.cache)).toBe(false);
});

test("offline, nothing is requested", async () => {
  const before = requests;
  expect((await findDataset("mncn", places("good", { offline: true }))).standing).toBe("simulated");
  expect(requests).toBe(before);
});

test("the user's own file wins, as returns or as prices, and a bad one is an error", async () => {
  const where = places("good");
  mkdirSync(where.local, { recursive: true });
  const own = (name, text) => {
    writeFileSync(join(where.local, `${name}.csv`), text);
    return findDataset(name, where);
  };
  expect(await own("ftse-rv", "date,return,rv\n2020-01-02,-1,0.5\n2020-01-03,2,0.7")).toMatchObject({
    standing: "local",
    returns: [-1, 2],
    rv: [0.5, 0.7],
  });
  expect(await own("mncn", "Date,Close\n2020-01-02,5\n2020-01-03,5")).toMatchObject({
    dates: ["2020-01-03"],
    returns: [0],
  });
  await expect(own("mncn", "nonsense")).rejects.toThrow(/mncn\.csv/);
});

test.each(DATASET_NAMES)("%s has a labelled and repeatable stand-in", async (name) => {
  const where = { offline: true, folder: undefined, cache: folder, local: folder };
  const dataset = await findDataset(name, where);
  expect(dataset.label).toMatch(/\((proxy|simulated)\)/);
  expect(dataset.returns.length).toBeGreaterThan(250);
  expect([...dataset.returns, ...dataset.rv].every(Number.isFinite)).toBe(true);
  expect(dataset.rv.length).toBe(name.endsWith("-rv") ? dataset.dates.length : 0);
  expect(await findDataset(name, where)).toEqual(dataset);
});

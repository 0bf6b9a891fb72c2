/** A dataset that data/datasets/NAME.json declares: any file or address, pinned by its checksum. */
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { logReturns } from "../analysis/returns.js";
import { checkChoice, checkKeys } from "../numerics/checks.js";
import { decodeText } from "../reading/encoding.js";
import type { ReadOptions } from "../reading/index.js";
import { labelled, type Dataset, type Standing } from "../reproduction/dataset.js";
import { at } from "../reproduction/read-transcript.js";
import { readSeries, readTable } from "./read-series.js";
import { obtain, type Access } from "./sources.js";
import { noteUse, sha256 } from "./used-files.js";

interface Declaration {
  /** From the declaration's own folder. */
  file?: string;
  /** Where to get it if there is no such file. */
  url?: string;
  sha256?: string;
  standing: Exclude<Standing, "local">;
  label?: string;
  origin?: string;
  nearness?: string;
  /** Default "table". */
  read?: "series" | "table" | "bytes";
  options?: ReadOptions;
}

type Content = Pick<Dataset, "dates" | "returns" | "observations" | "notes" | "numbers" | "texts" | "bytes">;

function parseDeclaration(path: string): Declaration {
  const declared: Declaration = JSON.parse(decodeText(readFileSync(path)));
  checkKeys("it", declared, ["file", "url", "sha256", "standing", "label", "origin", "nearness", "read", "options"]);
  if (!declared.file && !declared.url) throw new Error('it needs a "file" or a "url"');
  if (declared.url && !/^https?:\/\//.test(declared.url)) throw new Error('"url" must begin with https:// or http://');
  checkChoice("standing", declared.standing, ["exact", "close", "proxy", "simulated"]);
  checkChoice("read", declared.read ?? "table", ["series", "table", "bytes"]);
  const file = declared.file && resolve(dirname(path), declared.file);
  const isHere = file && existsSync(file);
  if (!isHere && !declared.url) throw new Error(`there is no file ${file}`);
  if (!/^[\da-f]{64}$/i.test(declared.sha256 ?? "")) {
    const advice = isHere ? `, which is now ${sha256(readFileSync(file))}` : "; download the file once to learn it";
    throw new Error(`"sha256" must be the file's checksum${advice}`);
  }
  return { ...declared, file, sha256: declared.sha256?.toLowerCase() };
}

async function readContent(
  path: string,
  bytes: Uint8Array,
  { read = "table", options = {} }: Declaration,
): Promise<Content> {
  const empty = { dates: [], returns: [], observations: 0, notes: [] };
  if (read === "bytes") return { ...empty, bytes: new Uint8Array(bytes) };
  if (read === "table") {
    const table = await readTable(path, options);
    return { ...empty, ...table, observations: Object.values(table.texts)[0]?.length ?? 0 };
  }
  const { dates, values, notes, regressors } = await readSeries(path, options);
  const skipped = options.returns ? 0 : 1;
  return {
    dates: dates.slice(skipped),
    returns: options.returns ? values : logReturns(values),
    observations: values.length,
    notes,
    numbers: Object.fromEntries(
      options.regressors?.map((name, index) => [name, regressors[index].slice(skipped)]) ?? [],
    ),
  };
}

/** A file that has changed is still read, so that `verify` can show what moved, but it loses its declared standing. */
export async function declaredDataset(name: string, declaration: string, access: Access): Promise<Dataset> {
  const declared = at(`data/datasets/${name}.json`, () => parseDeclaration(declaration));
  const {
    file,
    url = "",
    sha256: pinned = "",
    label = name,
    origin = url || basename(file ?? ""),
    nearness = "",
  } = declared;
  const copy = file ? basename(file) : `${name}-${basename(new URL(url).pathname)}`;
  const path = file && existsSync(file) ? file : await obtain({ file: copy, url, sha256: pinned }, access);
  const bytes = readFileSync(path);
  noteUse("data", declaration);
  noteUse("data", path, bytes);
  const content = await readContent(path, bytes, declared);
  const found = sha256(bytes);
  const standing = found !== pinned && ["exact", "close"].includes(declared.standing) ? "local" : declared.standing;
  if (found !== pinned) {
    content.notes.unshift(
      `Warning: ${basename(path)} has changed since it was pinned. If that is meant, put its new checksum, ${found}, in data/datasets/${name}.json.`,
    );
  }
  return { kind: "dataset", name, label: labelled(label, standing), standing, origin, nearness, rv: [], ...content };
}

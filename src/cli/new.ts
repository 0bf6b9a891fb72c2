import { lstatSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { packageFile, surroundingProject } from "../files/package-files.js";
import { projectFiles } from "../files/project-files.js";
import { readRecord, recordText } from "../files/runs.js";
import { sha256 } from "../files/used-files.js";
import { listNotebooks, shortName } from "../kernel/catalogue.js";
import { codeChecksum } from "../kernel/record.js";
import { PAPERS_DATASETS } from "../papers/datasets.js";
import type { Command } from "./command.js";

/** The name in the files of template/. */
const PLACEHOLDER = "my-paper";

/** The files of a new reproduction, by their paths in the project. */
function filesFor(name: string): Map<string, string> {
  const named = (text: string): string => text.replaceAll(PLACEHOLDER, name);
  const template = (file: string): string => named(readFileSync(packageFile("template", file), "utf8"));
  const files = new Map([
    [`notebooks/${name}.ipynb`, template("notebook.ipynb")],
    [`data/published/${name}.json`, template("transcript.json")],
    [`data/published/${name}-table1.csv`, template("table1.csv")],
    [`data/datasets/${name}.json`, template("dataset.json")],
    [`data/datasets/${name}.csv`, readFileSync(packageFile("data", "bundled", "dem-gbp.csv"), "utf8")],
  ]);
  // Our own results for the worked example, so that `verify` has something to compare with from the start.
  const { claims, notebooks } = readRecord(packageFile("template", "recorded.json"));
  const used = notebooks[0].files.map(({ role, file }) => {
    const content = files.get(named(file)) ?? "";
    const code = role === "notebook" && { codeSha256: codeChecksum(JSON.parse(content)) };
    return { role, file: named(file), sha256: sha256(content), ...code };
  });
  const record = recordText(
    { ...notebooks[0], name, papers: [name], files: used },
    claims.map((claim) => ({ ...claim, paper: name })),
  );
  return files.set(`data/recorded/${name}.json`, record);
}

function checkName(name: string): void {
  if (!/^[a-z\d][\w-]{0,63}$/i.test(name))
    throw new Error(`"${name}" becomes file names, so it may hold only letters, digits and hyphens, up to 64`);
  const taken = [
    ...["index", "glossary", "search"],
    ...listNotebooks().flatMap((entry) => [entry.name, shortName(entry.name)]),
    ...projectFiles("data/published", ".json").keys(),
    ...Object.keys(PAPERS_DATASETS),
  ];
  if (taken.some((other) => other.toLowerCase() === name.toLowerCase()))
    throw new Error(`a notebook, page, paper or dataset named "${name}" already exists; nothing was written`);
}

export const command: Command = {
  usage: "new NAME",
  about: "Starts a reproduction of your own in this project, from a worked example.",
  flags: {},
  examples: ["new my-paper"],
  async run({ positionals }) {
    if (positionals.length !== 1) throw new Error("give the reproduction one name, such as: garchlab new my-paper");
    const [name] = positionals;
    checkName(name);
    const project = process.env.GARCHLAB_PROJECT ?? surroundingProject();
    const files = [...filesFor(name)].map(([file, content]) => ({ path: join(project, file), content }));
    const present = files.find(({ path }) => lstatSync(path, { throwIfNoEntry: false }));
    if (present) throw new Error(`${present.path} already exists; nothing was written`);

    const written: string[] = [];
    for (const { path, content } of files) {
      try {
        mkdirSync(dirname(path), { recursive: true });
        writeFileSync(path, content, { flag: "wx" });
        written.push(path);
      } catch (error) {
        for (const earlier of written) rmSync(earlier);
        throw new Error(`cannot write ${path} (${(error as NodeJS.ErrnoException).code})`, { cause: error });
      }
    }
    for (const path of written) console.log(`Wrote ${relative("", path)}`);
    console.log(`Run it with "garchlab reproduce ${name}", then make it your own: its notebook says how.`);
  },
};

/** The host of "garchlab/notebook" under Node: in a kernel, or in a plain program, where outputs are printed as text. */
import { randomUUID } from "node:crypto";
import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { declaredDataset } from "../files/declared-datasets.js";
import { packageFile } from "../files/package-files.js";
import { addImage, toSvg } from "../files/pictures.js";
import { projectFiles } from "../files/project-files.js";
import { accessFromEnvironment } from "../files/sources.js";
import { readTranscript } from "../files/transcripts.js";
import { noteDataset } from "../files/used-files.js";
import type { Bundle } from "../notebook/bundle.js";
import type { Host } from "../notebook/host.js";
import { checkChoice } from "../numerics/checks.js";
import { bundledFile, papersDataset, PAPERS_DATASETS, type DatasetPlaces } from "../papers/datasets.js";
import type { Dataset } from "../reproduction/dataset.js";

/** The dataset that the project declares under this name, or else the one of our papers. */
export async function findDataset(name: string, places: Partial<DatasetPlaces> = {}): Promise<Dataset> {
  const declared = projectFiles("data/datasets", ".json");
  checkChoice("the dataset's name", name, [...declared.keys(), ...Object.keys(PAPERS_DATASETS)]);
  const declaration = declared.get(name);
  return declaration
    ? declaredDataset(name, declaration, { ...accessFromEnvironment(), ...places })
    : papersDataset(name, places);
}

type Writer = (content: object, update: boolean) => void;

/** tslab's own display sends one MIME type at a time, so bundles go through the writer of whichever tslab is running. */
function kernelWriter(): Writer | undefined {
  if (!("__tslab__" in globalThis)) return undefined;
  return createRequire(realpathSync(process.argv[1]))("tslab/dist/jupyter.js").lastWriteDisplayData ?? undefined;
}

export const nodeHost: Host = {
  publish(first) {
    const transient = { display_id: randomUUID() };
    const send = ({ data, metadata = {} }: Bundle, update: boolean): void => {
      const write = kernelWriter();
      if (write) write({ data, metadata, transient }, update);
      else if (!update) console.log(data["text/plain"]);
    };
    send(first, false);
    return (next) => send(next, true);
  },
  async addPicture(output, chart) {
    // The runner draws every notebook's pictures itself, which saves loading Vega in each kernel.
    if (kernelWriter() && !process.env.GARCHLAB_RUNNER) await addImage(output, await toSvg(chart));
  },
  dataset: (name, onProgress) => findDataset(name, { onProgress }).then(noteDataset),
  transcript: readTranscript,
  bundledFile,
  danfo: () => createRequire(import.meta.url)(packageFile("dist", "danfo.cjs")),
};

import { existsSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { decodeText } from "../reading/encoding.js";
import { parseTranscript } from "../reproduction/read-transcript.js";
import type { Transcript } from "../reproduction/transcript.js";
import { projectFiles } from "./project-files.js";
import { noteUse } from "./used-files.js";

function readText(path: string): string {
  if (!existsSync(path)) throw new Error(`there is no file ${path}`);
  const bytes = readFileSync(path);
  noteUse("transcript", path, bytes);
  return decodeText(bytes);
}

/** The transcript data/published/NAME.json, of the user's project or of the package. */
export function readTranscript(paper: string): Transcript {
  const known = projectFiles("data/published", ".json");
  const path = known.get(paper);
  if (!path)
    throw new Error(`there is no data/published/${paper}.json; the papers are ${[...known.keys()].join(", ")}`);
  return parseTranscript(`data/published/${paper}.json`, readText(path), (file) =>
    readText(resolve(dirname(path), file)),
  );
}

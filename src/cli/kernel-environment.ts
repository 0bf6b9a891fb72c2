import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { projectFolder } from "../files/package-files.js";

/** A kernel runs in its notebook's folder, so the places that were meant from here are made absolute for it. */
export function kernelEnvironment(offline: boolean): NodeJS.ProcessEnv {
  const { GARCHLAB_DATA: data } = process.env;
  if (data && !existsSync(data)) console.log(`GARCHLAB_DATA names ${data}, which does not exist.`);
  return {
    ...process.env,
    GARCHLAB_PROJECT: resolve(projectFolder()),
    ...(data && { GARCHLAB_DATA: resolve(data) }),
    ...(offline && { GARCHLAB_OFFLINE: "1" }),
  };
}

/** The chapters' cells as the build has compiled them, which spares a run from loading TypeScript. */
import { existsSync, readFileSync } from "node:fs";
import { packageFile } from "../files/package-files.js";
import { sha256 } from "../files/used-files.js";
import type { Compiled } from "./compiler.js";

/** The file is named by the code, so an edited notebook never finds a stale one. */
export const precompiledFile = (codes: string[]): string =>
  packageFile("dist", "cells", `${sha256(JSON.stringify(codes))}.json`);

export function readPrecompiled(codes: string[]): Compiled[] | undefined {
  const file = precompiledFile(codes);
  return existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : undefined;
}

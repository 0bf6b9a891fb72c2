/** The compiler of loops, for the build and for the tests. It loads only when a file needs it. */
import { readFile } from "node:fs/promises";
import type { Plugin } from "esbuild";

async function withCompiledLoops(path: string, text: string): Promise<string | undefined> {
  return /^\s*\/\/ @simd$/m.test(text) ? (await import("./compile.js")).compileLoops(path, text) : undefined;
}

export const esbuildSimd: Plugin = {
  name: "simd",
  setup(build) {
    build.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
      const contents = await withCompiledLoops(path, await readFile(path, "utf8"));
      return contents ? { contents, loader: "ts" } : undefined;
    });
  },
};

export const viteSimd = {
  name: "simd",
  enforce: "pre" as const,
  transform: (text: string, path: string): Promise<string | undefined> => withCompiledLoops(path, text),
};

/** Builds dist/, unless it is newer than everything that it is made from. */
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { build, type Metafile } from "esbuild";

const NOTICES = "dist/THIRD-PARTY-LICENSES.txt";
const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

function isFresh(): boolean {
  const sources = readdirSync("src", { recursive: true, encoding: "utf8" }).map((file) => join("src", file));
  const inputs = [...sources, "package.json", "scripts/build.ts"];
  return existsSync(NOTICES) && inputs.every((input) => statSync(input).mtimeMs < statSync(NOTICES).mtimeMs);
}

/** Development dependencies are inlined: the special functions are hundreds of tiny files, slow to load one by one. */
async function bundleSource(): Promise<Metafile> {
  const { metafile } = await build({
    entryPoints: {
      index: "src/index.ts",
      node: "src/node.ts",
      notebook: "src/notebook.ts",
      cli: "src/cli/main.ts",
      kernel: "src/kernel/kernel.ts",
    },
    outdir: "dist",
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    external: Object.keys(dependencies),
    // Constants become literals, which the hot loops need.
    minifySyntax: true,
    metafile: true,
  });
  return metafile;
}

/** As published, danfojs-node fetches files from outside the registry. Our overrides avoid that, but only a bundle carries them to users. */
async function bundleDanfo(): Promise<Metafile> {
  const { metafile } = await build({
    entryPoints: ["danfojs-node"],
    outfile: "dist/danfo.cjs",
    bundle: true,
    platform: "node",
    external: ["plotly.js-dist-min"],
    minifyWhitespace: true,
    logLevel: "error",
    metafile: true,
  });
  return metafile;
}

async function bundlePageScript(): Promise<Metafile> {
  const entryPoints = ["src/book/in-page.ts"];
  return (await build({ entryPoints, outfile: "dist/assets/book/book.js", bundle: true, minify: true, metafile: true }))
    .metafile;
}

function copyAssets(): string[] {
  const fonts = "node_modules/@expo-google-fonts/arimo";
  cpSync(`${fonts}/400Regular/Arimo_400Regular.ttf`, "dist/assets/arimo-regular.ttf");
  cpSync(`${fonts}/700Bold/Arimo_700Bold.ttf`, "dist/assets/arimo-bold.ttf");
  const files = ["node_modules/katex/dist/katex.min.css", "src/book/book.css"];
  for (const file of files) cpSync(file, join("dist/assets/book", basename(file)));
  cpSync("node_modules/katex/dist/fonts", "dist/assets/book/fonts", {
    recursive: true,
    filter: (path) => !/\.(ttf|woff)$/.test(path),
  });
  return [...files, `${fonts}/`];
}

/** The licence of every package that has a file in dist/, each text once. */
function notices(files: string[]): string {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+(?=\/)/.exec(file) ?? []));
  const holders = new Map<string, string[]>();
  for (const folder of [...folders].sort()) {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const texts = readdirSync(folder)
      .filter((file) => /^(licen[cs]e|notice)/i.test(file))
      .map((file) => readFileSync(join(folder, file), "utf8"));
    const text = texts.join("\n") || `Licence: ${license}`;
    holders.set(text, [...(holders.get(text) ?? []), `${name} ${version}`]);
  }
  return [...holders].map(([text, names]) => `===== ${names.join(", ")}\n\n${text}`).join("\n\n");
}

// Notebook cells import the package by its name.
if (!existsSync("node_modules/garchlab"))
  symlinkSync(process.platform === "win32" ? resolve() : "..", "node_modules/garchlab", "junction");

if (!isFresh()) {
  rmSync("dist", { recursive: true, force: true });
  const bundles = await Promise.all([bundleSource(), bundleDanfo(), bundlePageScript()]);
  // By path, because tslab installs its own fork as tsc.
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--project", "tsconfig.build.json"], {
    stdio: "inherit",
  });
  writeFileSync(NOTICES, notices([...bundles.flatMap(({ inputs }) => Object.keys(inputs)), ...copyAssets()]));
}

import { spawn, spawnSync } from "node:child_process";
import { constants, copyFileSync, existsSync, lstatSync, mkdirSync, symlinkSync, unlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { isInstalled, KERNEL_PROGRAM, packageFile } from "../files/package-files.js";
import { writeAtomically } from "../files/write-file.js";
import { listNotebooks } from "../kernel/catalogue.js";
import type { Command } from "./command.js";
import { kernelEnvironment } from "./kernel-environment.js";

/** Where Jupyter and VS Code look for the user's kernels. */
function jupyterDataFolder(): string {
  const { JUPYTER_DATA_DIR, XDG_DATA_HOME, APPDATA } = process.env;
  if (JUPYTER_DATA_DIR) return JUPYTER_DATA_DIR;
  if (process.platform === "darwin") return join(homedir(), "Library", "Jupyter");
  if (process.platform === "win32") return join(APPDATA ?? homedir(), "jupyter");
  return join(XDG_DATA_HOME ?? join(homedir(), ".local", "share"), "jupyter");
}

async function installKernel(): Promise<string> {
  const folder = join(jupyterDataFolder(), "kernels", "garchlab");
  const spec = {
    argv: [process.execPath, KERNEL_PROGRAM, "{connection_file}"],
    display_name: "TypeScript (garchlab)",
    language: "typescript",
  };
  await writeAtomically(join(folder, "kernel.json"), `${JSON.stringify(spec, null, 2)}\n`);
  return folder;
}

/** Where an import in `folder` finds a package. */
function findPackage(name: string, folder: string): string | undefined {
  const searched = createRequire(join(folder, "cell.js")).resolve.paths(name) ?? [];
  return searched.map((modules) => join(modules, name)).find(existsSync);
}

/** After a global install, or a bare npx, cells could not find what they import from their own folder. */
function linkPackage(name: string, folder: string): void {
  const ours = name === "garchlab" ? packageFile() : findPackage(name, packageFile());
  if (!ours || findPackage(name, folder)) return;
  const link = join(folder, "node_modules", name);
  mkdirSync(dirname(link), { recursive: true });
  // A link that leads nowhere is left from an install that has gone.
  if (lstatSync(link, { throwIfNoEntry: false })) unlinkSync(link);
  symlinkSync(ours, link, "junction");
}

/** The checkout's notebooks, or a copy of the installed ones in which the user's edits are never overwritten. */
function workingFolder(): string {
  if (!isInstalled) return packageFile("notebooks");
  const folder = resolve("garchlab-notebooks");
  mkdirSync(folder, { recursive: true });
  for (const { path } of listNotebooks()) {
    if (!existsSync(join(folder, basename(path))))
      copyFileSync(path, join(folder, basename(path)), constants.COPYFILE_EXCL);
  }
  for (const name of ["garchlab", "simple-statistics"]) linkPackage(name, folder);
  return folder;
}

export const command: Command = {
  usage: "lab [flags] [-- JUPYTER FLAGS]",
  about: 'Installs the kernel "garchlab" for your user, and opens the notebooks in Jupyter.',
  flags: {
    "kernel-only": { help: "install the kernel and stop, as for VS Code or nbconvert" },
    offline: { help: "download nothing" },
  },
  examples: ["lab", "lab --kernel-only", "lab -- --no-browser --port 8899"],
  async run(input) {
    const stray = input.positionals[0];
    if (stray !== undefined && !stray.startsWith("-"))
      throw new Error(`lab takes no argument "${stray}"; flags for Jupyter go after --`);
    if (input.has("kernel-only") && (stray || input.has("offline")))
      throw new Error(`${stray ?? "--offline"} has no effect with --kernel-only`);
    console.log(`Installed the kernel in ${await installKernel()}`);
    const folder = workingFolder();
    console.log(`The notebooks are in ${folder}`);
    if (input.has("kernel-only")) return;

    const frontEnd = ["lab", "notebook"].find((name) => spawnSync("jupyter", [name, "--version"]).status === 0);
    if (!frontEnd) {
      throw new Error(
        'Jupyter was not found. Install it ("pip install jupyterlab", or "apt install jupyter-notebook") and run this again; ' +
          'or open the notebooks in VS Code with its Jupyter extension, and choose the kernel "TypeScript (garchlab)".',
      );
    }
    const root = process.getuid?.() === 0 ? ["--allow-root"] : [];
    const jupyter = spawn("jupyter", [frontEnd, ...root, ...input.positionals], {
      cwd: folder,
      env: kernelEnvironment(input.has("offline")),
      stdio: "inherit",
    });
    // Ctrl-C reaches Jupyter directly, and it asks before it stops.
    process.on("SIGINT", () => undefined);
    process.on("SIGTERM", () => jupyter.kill("SIGTERM"));
    const code = await new Promise((finish) => jupyter.once("close", finish));
    if (code) throw new Error(`Jupyter stopped with exit code ${code}`);
  },
};

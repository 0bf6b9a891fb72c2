import { existsSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { packageFile, projectFolder } from "./package-files.js";

/**
 * The paths of a folder's files by their names without the ending: the package's, then the project's own.
 * A project has the package's layout, and its file prevails over one of the same name.
 */
export function projectFiles(folder: string, ending: string): Map<string, string> {
  const places = [packageFile(folder), join(projectFolder(), folder)].filter(existsSync);
  return new Map(
    places.flatMap((place) =>
      readdirSync(place)
        .filter((file) => file.endsWith(ending) && !file.startsWith("."))
        .sort()
        .map((file): [string, string] => [basename(file, ending), join(place, file)]),
    ),
  );
}

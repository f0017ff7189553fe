/** `pkg@version`: packages that are built apart from any module of the user's. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { BuildError, UsageError } from "../failure.js";
import { isFile } from "../paths.js";
import { isDirectoryPath, nameOf, readModFile } from "./gomod.js";
import type { Loader } from "./loader.js";
import type { LoadedPackage } from "./package.js";
import { isWildcard } from "./patterns.js";
import type { Site } from "./site.js";

/** The first version whose go.mod both lists all that it needs and can be raised by a dependency. */
const TEMPORARY_MOD_FILE = "module gominic.invalid/temporary\n\ngo 1.21\n";

export function hasVersion(operand: string): boolean {
  return operand.includes("@") && !isDirectoryPath(operand) && !/\.(go|c|s)$/.test(operand);
}

function patternsOf(operands: string[]): string[] {
  const version = operands.find(hasVersion)?.split("@")[1];
  return operands.map((operand) => {
    const [pattern, own] = operand.split("@");
    if (!own || own !== version)
      throw new UsageError(
        `${operand}: all arguments must have the same version, such as @${version || "latest"}`,
      );
    if (isDirectoryPath(pattern) || !/^[^/-][^/]*\./.test(pattern))
      throw new UsageError(`${operand}: only a package of a published module can have a version`);
    return pattern;
  });
}

/** Has `go` find the version and what it needs, in a module made in the site's empty directory. */
export function fetchRemote(site: Site, operands: string[]): void {
  patternsOf(operands);
  writeFileSync(join(site.options.directory, "go.mod"), TEMPORARY_MOD_FILE);
  site.runGo("get", operands);
}

/** The programs that the operands name, once they are fetched. */
export function loadRemote(loader: Loader, operands: string[]): LoadedPackage[] {
  const programs = patternsOf(operands).flatMap((pattern) => {
    const locations = loader.locateArguments([pattern]);
    if (!isWildcard(pattern)) return locations.map((location) => loader.load(location));
    return locations
      .filter((location) => loader.list(location, false).sources[0].header.packageName === "main")
      .map((location) => loader.load(location));
  });
  for (const { name, importPath, module } of programs) {
    if (name !== "main") throw new BuildError(`package ${importPath} is not a main package`);
    if (module?.path !== programs[0].module?.path)
      throw new BuildError(`${importPath}: all packages must come from the same module`);
  }
  const module = programs.at(0)?.module;
  const file = module && join(module.directory, "go.mod");
  const mod = file && isFile(file) ? readModFile(file) : undefined;
  if (module && mod && mod.replacements.length + mod.excludes.length > 0) {
    throw new BuildError(
      `the go.mod of ${nameOf(module)} has replace or exclude lines, so it can be built only from a checkout`,
    );
  }
  return programs;
}

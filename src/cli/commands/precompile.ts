/** The step of `make` that compiles the built-in packages, so that no user has to. */
import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Command } from "commander";
import { type Entry, shipEntries } from "../../driver/cache.js";
import { withDependencies } from "../../driver/load/package.js";
import { RELEASES } from "../../support/releases.js";
import { type Context, Session } from "../session.js";

async function precompile(context: Context): Promise<void> {
  const library = join(context.installation.root, "lib");
  const files = readdirSync(library, { recursive: true, encoding: "utf8" });
  const paths = new Set(files.filter((name) => name.endsWith(".go")).map((name) => dirname(name)));
  const session = new Session(context, {});
  const entries: Entry[] = [];
  for (const release of RELEASES) {
    const loader = session.newLoader({}, release);
    const packages = [...paths]
      .map((importPath) => ({
        importPath,
        directory: join(library, importPath),
        origin: "embedded" as const,
      }))
      .filter((location) => loader.list(location, false).sources.length > 0)
      .map((location) => loader.load(location));
    const entryOf = await session.builder.build(packages);
    entries.push(...withDependencies(packages).map(entryOf));
  }
  shipEntries(context.installation, entries);
}

export function addPrecompileCommand(program: Command, context: Context): void {
  program.command("precompile", { hidden: true }).action(() => precompile(context));
}

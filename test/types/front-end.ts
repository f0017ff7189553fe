/** Parses and checks source in this process. Imports are checked from lib/, once each. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Diagnostic } from "../../src/support/diagnostic.js";
import { parseFile } from "../../src/syntax/parse.js";
import { checkPackage, type CheckOptions } from "../../src/types/check.js";
import type { CheckedPackage, Package } from "../../src/types/model.js";

export interface Outcome {
  /** Absent after a syntax error. */
  checked?: CheckedPackage;
  errors: Diagnostic[];
}

export function checkSources(
  sources: (string | Buffer)[],
  options: Partial<CheckOptions> & { despiteSyntaxErrors?: boolean } = {},
): Outcome {
  const parsed = sources.map((source, index) => {
    const name = `f${index}.go`;
    return parseFile({ name, absolutePath: `/${name}` }, Buffer.from(source));
  });
  const errors = parsed.flatMap((file) => file.errors);
  if (!options.despiteSyntaxErrors && !parsed.every((file) => file.isCheckable)) return { errors };
  const defaults = { path: "p", isEmbedded: false, allowsForeignFunctions: true, importPackage };
  const result = checkPackage(
    parsed.map(({ file }) => file),
    { ...defaults, ...options },
  );
  return { checked: result.checked, errors: [...errors, ...result.errors] };
}

const library = new Map<string, Package | string>();

function importPackage(path: string): Package | string {
  let result = library.get(path);
  if (!result) library.set(path, (result = checkLibraryPackage(path)));
  return result;
}

function checkLibraryPackage(path: string): Package | string {
  const folder = join(import.meta.dirname, "../../lib", path);
  const names = /^[\w/]+$/.test(path) && existsSync(folder) ? readdirSync(folder) : [];
  const sources = names
    .filter((name) => name.endsWith(".go"))
    .map((name) => readFileSync(join(folder, name)));
  const outcome =
    sources.length > 0 ? checkSources(sources, { path, isEmbedded: true }) : undefined;
  return outcome?.checked?.pkg ?? `could not import ${path}`;
}

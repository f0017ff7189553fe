/** Runs the translator of Go's assembly for a job, and explains what GNU as says of its output. */
import {
  translatePackage,
  type AssemblySources,
  type TranslatedPackage,
} from "../assembler/package.js";
import { withOwnTypes } from "../ir/types.js";
import { decodeUtf8 } from "../support/bytes.js";
import type { Diagnostic } from "../support/diagnostic.js";
import { decodeString } from "../syntax/literals.js";
import type { CheckedPackage, Package } from "../types/model.js";
import { BuildError, SourceErrors } from "./failure.js";
import { displayPath } from "./paths.js";
import { providerOf } from "./private-names.js";

export function translateAssembly(
  sources: AssemblySources,
  checked: CheckedPackage,
  packageAt: (path: string) => Package | undefined,
  amd64Level: number,
): TranslatedPackage | { errors: Diagnostic[] } {
  const errors: Diagnostic[] = [];
  const imports = { providerOf, packageAt };
  const translated = withOwnTypes(() =>
    translatePackage(sources, checked, imports, amd64Level, errors),
  );
  return errors.length > 0 ? { errors } : translated;
}

/**
 * The instruction table leaves some rules to `as`, such as which lengths of vector go together.
 * This finds the source of the lines of `text` that it refused.
 */
export function locateRefusals(error: unknown, text: string): unknown {
  if (!(error instanceof BuildError)) return error;
  const lines = text.split("\n");
  const diagnostics: Diagnostic[] = [];
  for (const [, number, message] of error.message.matchAll(
    /\{standard input\}:(\d+): Error: (.*)/g,
  )) {
    const before = lines.slice(0, Number(number));
    const section = before.findLast((line) => line.startsWith("\t.section ")) ?? "";
    if (!/\.text\.(abi0|indivisible)/.test(section)) return error;
    const [, file, line] = before.findLast((each) => each.startsWith("\t.loc "))?.split(" ") ?? [];
    const quoted = before.find((each) => each.startsWith(`\t.file ${file} `)) ?? "";
    const absolutePath = unquote(quoted.slice(quoted.indexOf('"')));
    const source = { name: displayPath(absolutePath), absolutePath };
    const position = { file: source, line: Number(line), column: 0, offset: 0 };
    diagnostics.push({ position, message: `invalid instruction: ${message}` });
  }
  return diagnostics.length > 0 ? new SourceErrors(diagnostics) : error;
}

function unquote(quoted: string): string {
  return decodeUtf8(decodeString(quoted, () => undefined));
}

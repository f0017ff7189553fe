// An ESLint rule: no file may import itself through others, not even for types alone.
import { existsSync, readFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";

const importsByFile = new Map();

function resolveImport(from, specifier) {
  const path = resolve(dirname(from), specifier);
  return [path.replace(/\.js$/, ".ts"), path].find(existsSync);
}

function importsOf(file) {
  if (!importsByFile.has(file)) {
    const found = readFileSync(file, "utf8").matchAll(/(?:from|^import) "(\.[^"]*)";$/gm);
    importsByFile.set(
      file,
      [...found].flatMap(([, specifier]) => resolveImport(file, specifier) ?? []),
    );
  }
  return importsByFile.get(file);
}

/** The shortest chain of imports from `start` to `goal`, if there is one. */
function findChain(start, goal) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === goal) return chain;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

export const noImportCycles = {
  meta: { type: "problem", schema: [] },
  create(context) {
    function check({ source }) {
      const target = source?.value.startsWith(".") && resolveImport(context.filename, source.value);
      const chain = target && findChain(target, context.filename);
      if (!chain) return;
      const names = chain.map((file) => relative(context.cwd, file));
      context.report({ node: source, message: `Import cycle: ${names.join(" -> ")}` });
    }
    return { ImportDeclaration: check, ExportNamedDeclaration: check, ExportAllDeclaration: check };
  },
};

/** What the runtime's folders may call, which functions may recurse, and who copies its layouts. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { execaSync } from "execa";
import { expect, test } from "vitest";
import { stronglyConnectedComponents } from "../../src/support/components.js";
import { project, root, run } from "../support/gominic.js";

/** Lowest first. Anything else that a folder uses is declared in OTHER/for_FOLDER.h. */
const layers = [
  ["bytes"],
  ["system"],
  ["heap", "sched"],
  ["values"],
  ["fault"],
  ["process", "profile"],
];
const folders = layers.flat();
const heightOf = (folder: string) => layers.findIndex((layer) => layer.includes(folder));
const read = (path: string) => readFileSync(join(root, "runtime", path), "utf8");
const filesIn = (folder: string) => readdirSync(join(root, "runtime", folder));

function symbolsOf(folder: string, which: string) {
  const objects = filesIn(folder)
    .filter((name) => /\.[cS]$/.test(name))
    .map((name) => `dist/objects/runtime/${folder}/${name}.o`);
  const { stdout } = execaSync("nm", ["-g", which, ...objects], { cwd: root });
  return [...new Set(stdout.match(/(?<= \w )\S+$/gm))];
}

test("every folder has its layer", () => {
  const present = readdirSync(join(root, "runtime")).filter((name) => !name.includes("."));
  expect(present.sort()).toEqual(folders.toSorted());
});

test("a folder uses only lower ones, and what the others declare for it", () => {
  const homes = new Map(
    folders.flatMap((folder) => symbolsOf(folder, "--defined-only").map((name) => [name, folder])),
  );
  const breaches = folders.flatMap((folder) => {
    const isBelow = (other: string) => other === folder || heightOf(other) < heightOf(folder);
    const header = `for_${folder}.h`;
    const symbols = symbolsOf(folder, "--undefined-only").filter((name) => {
      const home = homes.get(name);
      // Go code, or data from the linker. The lowest layers may read only how the program was built.
      if (!home)
        return heightOf(folder) <= heightOf("system") && !/^(built[A-Z]|shapesEnd)/.test(name);
      if (isBelow(home)) return false;
      const allowed = filesIn(home).includes(header) ? read(`${home}/${header}`) : "";
      return !new RegExp(`\\b${name}[(;,]`).test(allowed);
    });
    const includes = filesIn(folder)
      .flatMap((name) => [...read(`${folder}/${name}`).matchAll(/#include "((\w+)\/(.*))"/g)])
      .filter(([, , other, name]) => !isBelow(other) && name !== header && name !== "base.h")
      .map(([, path]) => path);
    return [...symbols, ...includes].map((name) => `${folder} uses ${name}`);
  });
  expect(breaches).toEqual([]);
  expect(folders.flatMap(filesIn).filter((name) => /^for_(bytes|system)/.test(name))).toEqual([]);
});

test("every recursion checks the stack", () => {
  const { stdout } = execaSync("objdump", ["-dr", "--no-show-raw-insn", "dist/runtime.o"], {
    cwd: root,
  });
  const callees = new Map<string, string[]>();
  for (const [, name, body] of stdout.matchAll(/^\w+ <runtime\.(.+)>:\n((?:.+\n?)*)/gm)) {
    const transfers = body.matchAll(
      /\t(call|j\w+) +\w+ <runtime\.([\w.]+).*\n(?:.*R_X86_64_\w+\t(?:runtime\.)?(?:\.text\.)?([\w.]+))?/g,
    );
    const targets = [...transfers].flatMap(([, how, near, far]) =>
      far || how === "call" ? (far ?? near) : [],
    );
    callees.set(name, targets);
  }
  expect(callees.get("typeequal")).toContain("areCompositesEqual");
  // A failure ends the program, and so does a second one while the first is being reported.
  const unchecked = (name: string) =>
    (callees.get(name) ?? []).filter(
      (callee) => callee !== "outOfMemory" && !callees.get(callee)?.includes("callOnLargerStack"),
    );
  const circles = stronglyConnectedComponents([...callees.keys()], unchecked).filter(
    (names) => names.length > 1 || unchecked(names[0]).includes(names[0]),
  );
  expect(circles).toEqual([]);
});

test.for([
  ["abi.ts", "export const MAP_SPACE = 8;", "MAP_SPACE"],
  ["abi.ts", "export const SIZE = 8; // sizeof(Defer)", "SIZE"],
  ["abi.ts", "export const INLINE_CLASS_SIZES = [0, 8];", "INLINE_CLASS_SIZES"],
  ["x.go", "//runtime:layout abi.h Eface\ntype E struct{ Data, Type *int }", "E.Data"],
  ["x.go", "//runtime:constants abi.h KIND_\nconst (\nInvalid = iota\nInt\n)", "Int"],
])("the build refuses a wrong layout in %s (%#)", async ([name, source, culprit]) => {
  const path = join(project({ [name]: source }), name);
  const result = await run("node", ["scripts/check-layouts.js", "cc", path]);
  expect(result.stderr).toContain(`${culprit} differs from runtime/`);
  expect(result.exitCode).toBe(1);
});

/** Makes up a CPU profile for a generated module, so that `-pgo` takes choices that no run would. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { encodeProfile } from "../../test/profile/encode.js";
import { Random } from "../../test/support/random.js";

const FILES = { main: "main.go", "fuzz/library": "library/library.go" };
const DECLARATION = /^func (?:\(\w+ (\*?)(\w+)(\[[^\]]*\])?\) )?(\w+)(\[)?/;

interface Declared {
  /** As in a profile. */
  readonly name: string;
  readonly word: string;
  readonly lines: string[];
}

function declaredIn(pkgPath: string, text: string): Declared[] {
  const found: Declared[] = [];
  for (const line of text.split("\n")) {
    const [isStart, star, type, typeParams, word, ownParams] = DECLARATION.exec(line) ?? [];
    if (isStart) {
      const receiver = `${type}${typeParams ? "[...]" : ""}`;
      const owner = !type ? "" : star ? `(*${receiver}).` : `${receiver}.`;
      found.push({
        name: `${pkgPath}.${owner}${word}${ownParams ? "[...]" : ""}`,
        word,
        lines: [],
      });
    }
    found.at(-1)?.lines.push(line);
  }
  return found;
}

/** Most calls are frequent, lines have any number of samples, and some functions are cold. */
function madeUpProfile(folder: string): Buffer {
  const random = new Random(1);
  const functions = Object.entries(FILES).flatMap(([pkgPath, file]) =>
    declaredIn(pkgPath, readFileSync(join(folder, file), "utf8")),
  );
  const samples: Parameters<typeof encodeProfile>[1] = [];
  const frame = (name: string, line: number): string[] => [`${name} programs.go:${line + 1}`];
  functions.forEach(({ name, lines }, index) => {
    const nearby = functions.slice(Math.max(0, index - 30), index + 30);
    if (random.chance(0.2)) return;
    lines.forEach((text, line) => {
      if (random.chance(0.4)) samples.push([[5 + random.below(20)], frame(name, line)]);
      for (const [, word] of text.matchAll(/(\w+)\(/g)) {
        const named = functions.filter((each) => each.word === word);
        const callee = random.pick(named.length > 0 ? named : nearby);
        if (random.chance(0.7)) samples.push([[5], frame(callee.name, 1), frame(name, line)]);
      }
    });
  });
  return encodeProfile(["samples/count"], samples);
}

/** Writes the file that a `-pgo=FILE` in the command names, if there is one. */
export function writeProfile(folder: string, command: readonly string[]): void {
  const file = command.find((word) => word.startsWith("-pgo="))?.slice("-pgo=".length);
  if (file) writeFileSync(join(folder, file), madeUpProfile(folder));
}

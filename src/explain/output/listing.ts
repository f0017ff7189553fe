/** Picks the code out of a package's assembly, with the source line of each instruction. */
import { quoteText } from "../../amd64/symbols.js";
import type { SourceText } from "../report.js";

export interface Instruction {
  /** An instruction, or a label with its colon. */
  readonly text: string;
  /** An index into the sources, and a line there. */
  readonly origin?: { readonly file: number; readonly line: number };
}

export interface Listing {
  readonly name: string;
  readonly instructions: Instruction[];
}

/** The functions that have code from `sources`. */
export function listFunctions(assembly: string, sources: readonly SourceText[]): Listing[] {
  const indexByPath = new Map(
    sources.map(({ absolutePath }, index) => [quoteText(absolutePath), index]),
  );
  const indexByNumber = new Map<string, number | undefined>();
  const listings: Listing[] = [];
  let current: Instruction[] | undefined;
  let origin: Instruction["origin"];
  for (const line of assembly.split("\n")) {
    const [, word = "", rest = ""] = /^\s*(\S+)\s*(.*)$/.exec(line) ?? [];
    const [number, argument] = [rest.split(" ", 1)[0], rest.slice(rest.indexOf(" ") + 1)];
    if (word === ".file") {
      indexByNumber.set(number, indexByPath.get(argument));
    } else if (word === ".loc") {
      const file = indexByNumber.get(number);
      origin = file === undefined ? undefined : { file, line: parseInt(argument) };
    } else if (word === ".type" && rest.endsWith("function")) {
      listings.push({ name: rest.replace(/^"|"?,[^,]*$/g, ""), instructions: (current = []) });
    } else if (word === ".size") {
      current = undefined;
    } else if (/^\t[a-z]/.test(line)) {
      current?.push({ text: `  ${word.padEnd(7)} ${rest}`.trimEnd(), origin });
    } else if (/^\.L\w+:$/.test(line)) {
      current?.push({ text: line });
    }
  }
  return listings
    .filter(({ instructions }) => instructions.some(({ origin }) => origin))
    .map(withoutUnusedLabels);
}

function withoutUnusedLabels({ name, instructions }: Listing): Listing {
  const isLabel = ({ text }: Instruction): boolean => text.endsWith(":");
  const used = new Set(
    instructions
      .filter((each) => !isLabel(each))
      .flatMap(({ text }) => text.match(/\.L\w+/g) ?? []),
  );
  return {
    name,
    instructions: instructions.filter((each) => !isLabel(each) || used.has(each.text.slice(0, -1))),
  };
}

/** Disassembles text for GNU as into a form in which equivalent encodings look the same. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";

interface Decoded {
  readonly address: number;
  text: string;
}

const PADDING = /^(data16 |cs )*nop|^xchg %ax,%ax/;

function canonical(text: string): string {
  const plain = text
    .replace(/\s*#.*| <.*>/g, "")
    .replace(/\s+/g, " ")
    .replace(/^(\{e?vex\}|rex(\.W)?) /, "")
    .replace(/\b0x0\(/g, "(")
    .replace(/^int \$0x3$/, "int3")
    .replace(/^((?:sh|sa|ro|rc)[lr][bwlq]?) \$0x1,/, "$1 ")
    // These store 16 bits, whatever size they are given.
    .replace(
      /^(?:data16 |rex\.WB )?(sldt|smsw|str) (?:%[er]([a-d]x)|%(r\d+)d?|(\(.*\)))$/,
      "$1 $2$3$4",
    )
    .trim();
  const [, name, first, second] = /^(test|xchg) (%\w+),(%\w+)$/.exec(plain) ?? [];
  return name ? `${name} ${[first, second].sort().join()}` : plain;
}

/** A jump names its target by its number among the instructions. */
function numbered(all: readonly Decoded[], isPadded: boolean): string[] {
  // Go's assembler gets the goroutine from %fs, which no translated code does.
  const kept = all.filter(({ text }) => !(isPadded && PADDING.test(text)) && !/%[fg]s:/.test(text));
  const indexAt = new Map<number, number>();
  let index = 0;
  for (const each of all) {
    indexAt.set(each.address, index);
    if (kept[index] === each) index++;
  }
  return kept.map(({ text }) => {
    const [, jump, target, symbol] =
      /^((?:j\w+|call|loop\w*|xbegin) )(?:0x)?([\da-f]+)( @.*)?$/.exec(text) ?? [];
    return jump ? jump + (symbol ?? `#${indexAt.get(parseInt(target, 16)) ?? "end"}`) : text;
  });
}

/** The instructions of each section `.text.N`. `isPadded` leaves out no-ops, which align code. */
export async function disassemble(
  source: string,
  scratch: string,
  isPadded: boolean,
): Promise<Map<string, string[]>> {
  const [input, object] = ["input.s", "input.o"].map((name) => join(scratch, name));
  writeFileSync(input, source);
  await execa("as", ["--64", "-o", object, input]);
  const { stdout } = await execa("objdump", ["-drz", "--no-show-raw-insn", object]);
  const sections = new Map<string, string[]>();
  for (const part of stdout.split("Disassembly of section .text.").slice(1)) {
    const decoded: Decoded[] = [];
    for (const line of part.split("\n")) {
      const [, symbol] = /^\t+[\da-f]+: R_X86_64_\w+\t(.*)/.exec(line) ?? [];
      const [, address, text] = /^ *([\da-f]+):\t(.*)/.exec(line) ?? [];
      if (symbol) decoded[decoded.length - 1].text += ` @${symbol}`;
      else if (address) decoded.push({ address: parseInt(address, 16), text: canonical(text) });
    }
    sections.set(part.slice(0, part.indexOf(":")), numbered(decoded, isPadded));
  }
  return sections;
}

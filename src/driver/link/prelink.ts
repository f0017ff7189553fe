/**
 * Scripts for linking in two steps. The linker's time goes into the many sections of the objects,
 * most of which it drops. So a first link keeps of all but the main package just what that needs,
 * and joins it into a few large sections. The result serves again while only the main package changes.
 *
 * Both scripts are made from runtime/link.ld. Each of its lists of input sections becomes one section
 * of the first link, which the second puts just ahead of that list. The order is therefore that of
 * a single link, in which the main package comes last.
 */

/** As in `*(.text .text.*)`, perhaps inside `KEEP`. */
const INPUT_LIST = /(?:KEEP\()?\*[\w./]*\(((?:[^()]|\([^()]*\))*)\)\)?/g;
const COMMENT = /\/\*\s[^]*?\*\//g;

export interface Scripts {
  /** For `ld -r`. */
  readonly first: string;
  readonly second: string;
}

/** `roots` are the symbols that the main package needs. */
export function splitScript(script: string, roots: readonly string[]): Scripts {
  const text = script.replace(COMMENT, "");
  const [discards] = /\/DISCARD\/[^}]*}/.exec(text) ?? [""];
  const parts: string[] = [];
  const [before, after] = text.split(discards);
  const placed = before.replace(INPUT_LIST, (list: string, patterns: string) => {
    // The linker keeps a section by its very name if a symbol marks its start.
    const isMarked = /^\w+$/.test(patterns);
    const name = isMarked ? patterns : `.prelinked.${parts.length}`;
    parts.push(`${name} 0 : { ${isMarked ? `KEEP(${list})` : list} }`);
    return isMarked ? list : `KEEP(*(${name})) ${list}`;
  });
  const first = [
    ...(text.match(/^(ENTRY|PROVIDE)\(.*/gm) ?? []),
    ...roots.map((symbol) => `EXTERN("${symbol}")`),
    "SECTIONS {",
    ...parts,
    discards,
    "}\n",
  ];
  return { first: first.join("\n"), second: placed + discards + after };
}

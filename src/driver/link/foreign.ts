/** Builds a program's own `.c` and `.s` files, and reads what the compiler must know of them. */
import { readFileSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import type { Prototype, Prototypes } from "../../support/prototypes.js";
import { BuildError } from "../failure.js";
import { displayPath } from "../paths.js";
import { assemble, outputOfTool, runTool } from "../tools.js";

export interface ForeignCode {
  /** Their files cannot wait for the link: nothing is compiled while temporary files exist. */
  readonly objects: readonly Buffer[];
  /** Paths, for the linker. */
  readonly libraries: readonly string[];
  readonly prototypes: Prototypes;
}

/** There is no C library to link with. */
// prettier-ignore
const C_FLAGS = [
  "-O2", "-g", "-fno-pie", "-fno-stack-protector", "-fno-omit-frame-pointer", "-ffreestanding",
  "-U_FORTIFY_SOURCE",
];

/** By the type of an ELF symbol. */
const unsupportedSymbols: Partial<Record<string, string>> = {
  TLS: "is thread-local, which is not supported, since a goroutine can change threads at any time",
  IFUNC:
    "is an indirect function, which is not supported, since there is no C library to resolve it",
};

export async function buildForeignCode(
  sources: readonly string[],
  directory: string,
): Promise<ForeignCode> {
  const objects: Buffer[] = [];
  const libraries: string[] = [];
  const prototypes: [string, Prototype][] = [];
  for (const [index, source] of sources.entries()) {
    const object = join(directory, `foreign${index}.o`);
    if (source.endsWith(".s")) await assemble(source, object);
    else await runTool("cc", [...C_FLAGS, "-c", "-o", object, source]);
    objects.push(readFileSync(object));
    const listing = await outputOfTool("readelf", ["-W", "--syms", "--debug-dump=info", object]);
    refuseUnsupportedSymbols(source, listing);
    prototypes.push(...prototypesIn(listing));
  }
  if (sources.some((source) => !source.endsWith(".s"))) {
    // The routines that the C compiler calls for what the processor cannot do in line.
    const helpers = await outputOfTool("cc", ["-print-libgcc-file-name"]);
    if (isAbsolute(helpers)) libraries.push(helpers);
  }
  return { objects, libraries, prototypes: Object.fromEntries(prototypes) };
}

function refuseUnsupportedSymbols(source: string, listing: string): void {
  for (const [, type, name] of listing.matchAll(/^ *\d+: \w+ +\w+ (\w+) .* (\S+)$/gm)) {
    const reason = unsupportedSymbols[type];
    // The C compiler numbers a function's static variables.
    const inSource = name.replace(/\.\d+$/, "");
    if (reason) throw new BuildError(`${displayPath(source)}: ${inSource} ${reason}`);
  }
}

/** A DWARF entry, with `DW_TAG_` and `DW_AT_` left out of the names. */
interface Entry {
  readonly tag: string;
  readonly attributes: Map<string, string>;
  readonly children: Entry[];
}

/** By their offsets, written as references to them are. */
function entriesIn(listing: string): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  const open: Entry[] = [];
  let current: Entry | undefined;
  for (const line of listing.split("\n")) {
    const [, depth, offset, tag] = /^ <(\d+)><(\w+)>:.*\(DW_TAG_(\w+)\)/.exec(line) ?? [];
    const [, attribute, value] = /^ +<\w+> +DW_AT_(\w+) *: (?:\(.*\):? )?(.*)/.exec(line) ?? [];
    if (tag) {
      current = open[Number(depth)] = { tag, attributes: new Map(), children: [] };
      open[Number(depth) - 1]?.children.push(current);
      entries.set(`<0x${offset}>`, current);
    } else if (attribute) {
      current?.attributes.set(attribute, attribute === "type" ? value.split(",")[0] : value);
    }
  }
  return entries;
}

function prototypesIn(listing: string): [string, Prototype][] {
  const entries = entriesIn(listing);
  const aggregateSize = ({ attributes }: Entry): number => {
    const type = entries.get(attributes.get("type") ?? "");
    if (!type || type.tag === "pointer_type") return 0;
    const size = Number(type.attributes.get("byte_size"));
    if (Number.isNaN(size)) return aggregateSize(type); // a typedef or a qualifier
    const isComplex = type.attributes.get("encoding")?.includes("complex");
    return /^(structure|union)/.test(type.tag) || isComplex || size > 8 ? size : 0;
  };
  return [...entries.values()].flatMap((entry): [string, Prototype][] => {
    const { tag, attributes, children } = entry;
    const name = attributes.get("linkage_name") ?? attributes.get("name");
    const isDefinition = attributes.has("external") && !attributes.has("declaration");
    if (tag !== "subprogram" || !isDefinition || name === undefined) return [];
    const params = children.filter((child) => child.tag === "formal_parameter");
    return [[name, { params: params.map(aggregateSize), result: aggregateSize(entry) }]];
  });
}

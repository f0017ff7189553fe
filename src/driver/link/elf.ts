/** Reads a relocatable ELF object, to find what it needs of the others. */

const SECTION_HEADER_SIZE = 64;
const SYMBOL_SIZE = 24;
const RELOCATION_SIZE = 24;
const SYMBOL_TABLE = 2;
const RELOCATIONS = 4;
const WEAK = 2;
const UNDEFINED = 0;
/** From here on, section numbers have special meanings. */
const RESERVED_SECTIONS = 0xff00;

interface Section {
  readonly nameAt: number;
  readonly type: number;
  readonly bytes: Buffer;
  readonly link: number;
  readonly info: number;
}

function sectionsOf(object: Buffer): Section[] {
  const [start, count] = [object.readUInt32LE(40), object.readUInt16LE(60)];
  return Array.from({ length: count }, (_, index) => {
    const field = (at: number): number =>
      object.readUInt32LE(start + index * SECTION_HEADER_SIZE + at);
    const bytes = object.subarray(field(24), field(24) + field(32));
    return { nameAt: field(0), type: field(4), bytes, link: field(40), info: field(44) };
  });
}

function stringAt({ bytes }: Section, at: number): string {
  return bytes.toString("utf8", at, bytes.indexOf(0, at));
}

/**
 * The symbols that the object reaches from `entry` and from the sections whose names start with
 * `kept`, and does not define. Those that it defines weakly count too if they hold addresses, since
 * another object's copy may be the better one. Gives nothing if there are too many sections to number.
 */
export function symbolsNeededBy(object: Buffer, entry: string, kept: string): string[] | undefined {
  const sections = sectionsOf(object);
  const table = sections.find(({ type }) => type === SYMBOL_TABLE);
  if (!table) return undefined;
  const nameOf = (at: number): string =>
    stringAt(sections[table.link], table.bytes.readUInt32LE(at));
  const sectionOf = (at: number): number => table.bytes.readUInt16LE(at + 6);
  const relocations = new Map<number, Buffer>();
  const reached = new Set<number>();
  const sectionNames = sections[object.readUInt16LE(62)];
  sections.forEach(({ type, info, bytes, nameAt }, index) => {
    if (type === RELOCATIONS) relocations.set(info, bytes);
    else if (stringAt(sectionNames, nameAt).startsWith(kept)) reached.add(index);
  });
  // The local symbols come first.
  for (let at = table.info * SYMBOL_SIZE; at < table.bytes.length; at += SYMBOL_SIZE) {
    if (sectionOf(at) < RESERVED_SECTIONS && nameOf(at) === entry) reached.add(sectionOf(at));
  }
  const needed = new Set<number>();
  for (const section of reached) {
    const list = relocations.get(section);
    for (let next = 0; list && next < list.length; next += RELOCATION_SIZE) {
      const at = list.readUInt32LE(next + 12) * SYMBOL_SIZE;
      const home = sectionOf(at);
      const isWeak = table.bytes[at + 4] >> 4 === WEAK;
      if (home === UNDEFINED || (isWeak && relocations.has(home))) needed.add(at);
      reached.add(home);
    }
  }
  return [...needed].map(nameOf).sort();
}

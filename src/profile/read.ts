/** Reads the pprof files of gc and gominic, gzipped or not. The decoders load on first use. */
import { readFileSync } from "node:fs";
import type * as pprof from "pprof-format";
import { attempt, BuildError } from "../driver/failure.js";
import type { Frame, Profile } from "./profile.js";

type Numeric = number | bigint;

/** Says what is wrong with the bytes. */
class Damage extends Error {}

/** Throws a `BuildError` that names the file. A profile may well have no samples. */
export async function readProfile(path: string): Promise<Profile> {
  const bytes = attempt(`cannot read ${path}`, () => readFileSync(path));
  try {
    return resolve(await decode(await unzip(bytes)));
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    throw new BuildError(`${path} is not a pprof profile: ${error.message}`);
  }
}

async function unzip(bytes: Buffer): Promise<Buffer> {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  const { gunzipSync } = await import("node:zlib");
  try {
    return gunzipSync(bytes);
  } catch (error) {
    throw new Damage(`its gzip data is damaged (${(error as Error).message})`);
  }
}

/**
 * The decoder lets a field run past the end of the data. So one more entry of the string table is
 * put there, which a field that was cut short swallows.
 */
const END_MARK = "\0end";
const END_FIELD = Buffer.from(`\x32${String.fromCharCode(END_MARK.length)}${END_MARK}`);

async function decode(bytes: Buffer): Promise<pprof.Profile> {
  if (bytes.length === 0) throw new Damage("it is empty");
  if (/^\w+ profile: |^--- \w+:\n/.test(bytes.toString("latin1", 0, 40)))
    throw new Damage("it is in the text form; write it with debug=0");
  const { Profile } = await import("pprof-format");
  try {
    const decoded = Profile.decode(Buffer.concat([bytes, END_FIELD]));
    const { strings } = decoded.stringTable;
    if (strings.pop() === END_MARK && strings[0] === "") return decoded;
  } catch {
    // The decoder's own messages speak of wire types.
  }
  throw new Damage("it is cut short, or in another format");
}

function lookUp<Entry>(noun: string, entries: [Numeric, Entry][]): (id: Numeric) => Entry {
  // The decoder gives a small number as either type.
  const byId = new Map(entries.map(([id, entry]) => [String(id), entry]));
  return (id) => {
    const entry = byId.get(String(id));
    if (entry === undefined) throw new Damage(`it refers to ${noun} ${id}, which it lacks`);
    return entry;
  };
}

/** Values are negative in the difference of two profiles. */
function signed(value: Numeric): number {
  return typeof value === "number" ? value : Number(BigInt.asIntN(64, value));
}

const UNNAMED: Frame = { function: "", file: "", line: 0, startLine: 0, isInlined: false };

function resolve(raw: pprof.Profile): Profile {
  const text = lookUp("string", [...raw.stringTable.strings.entries()]);
  const sampleTypes = raw.sampleType.map(({ type, unit }) => ({
    type: text(type),
    unit: text(unit),
  }));
  if (sampleTypes.length === 0) throw new Damage("it has no sample types");
  const functionOf = lookUp(
    "function",
    raw.function.map((func) => [func.id, func]),
  );
  const framesOf = ({ line: lines }: pprof.Location): Frame[] =>
    lines.map(({ functionId, line }, at) => {
      const { name, filename, startLine } = functionOf(functionId);
      return {
        function: text(name),
        file: text(filename),
        line: signed(line),
        startLine: signed(startLine),
        isInlined: at < lines.length - 1,
      };
    });
  const framesAt = lookUp(
    "location",
    raw.location.map((each) => [each.id, each.line.length > 0 ? framesOf(each) : [UNNAMED]]),
  );
  const samples = raw.sample.map(({ value, locationId }) => {
    if (value.length !== sampleTypes.length)
      throw new Damage(`a sample has ${value.length} values for ${sampleTypes.length} types`);
    return { values: value.map(signed), stack: locationId.flatMap((id) => framesAt(id)) };
  });
  const named = sampleTypes.findIndex(({ type }) => type === text(raw.defaultSampleType));
  return { sampleTypes, defaultType: named < 0 ? sampleTypes.length - 1 : named, samples };
}

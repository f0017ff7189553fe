/** Writes profiles for tests, so that they need not sample a running program. */
import { Profile, StringTable } from "pprof-format";

/** A stack is a list of locations, each a list of frames `function file:line`, innermost first. */
export function encodeProfile(
  types: string[],
  samples: [number[], ...string[][]][],
  startLine = 1,
) {
  const stringTable = new StringTable();
  const functions = [];
  const location = [];
  const lineOf = (frame: string) => {
    const [, name, file, line] = /^(\S+) (.+):(\d+)$/.exec(frame);
    const id = functions.length + 1;
    functions.push({
      id,
      name: stringTable.dedup(name),
      filename: stringTable.dedup(file),
      startLine,
    });
    return { functionId: id, line: Number(line) };
  };
  const sampleType = types.map((each) => {
    const [type, unit] = each.split("/").map((word) => stringTable.dedup(word));
    return { type, unit };
  });
  const sample = samples.map(([value, ...stack]) => ({
    value,
    locationId: stack.map((frames) =>
      location.push({ id: location.length + 1, line: frames.map(lineOf) }),
    ),
  }));
  const profile = new Profile({ stringTable, sampleType, sample, location, function: functions });
  return Buffer.from(profile.encode());
}

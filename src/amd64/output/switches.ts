/** Writes a switch as jump tables where its cases are dense, under a tree of comparisons. */
import { negate, type Condition } from "../conditions.js";
import { fitsInt32, type CaseRange } from "../machine.js";

const MIN_TABLE_RANGES = 5;
const MAX_ENTRIES_PER_RANGE = 10n;
const MAX_CHAINED_RANGES = 3;
const BYTE_VALUES = 256;
const MAX_FILTERED_CASES = 24n;

export interface SwitchWriter {
  /** The registers of the value, extended to 64 bits, and of a temporary. */
  readonly value: string;
  readonly temporary: string;
  /** The label of each successor. The first is the default. */
  readonly targets: readonly string[];
  /** The label of the code that follows the switch. */
  readonly next: string | undefined;
  write(instruction: string): void;
  newLabel(): string;
  placeLabel(label: string): void;
  /** Returns the label of a table of words, such as code addresses. */
  table(entries: readonly string[]): string;
}

function spanOf(ranges: readonly CaseRange[]): bigint {
  return ranges[ranges.length - 1].high - ranges[0].low;
}

function isWithin(ranges: readonly CaseRange[], limit: bigint): boolean {
  return spanOf(ranges) < limit && fitsInt32(ranges[0].low * 2n);
}

function isDense(ranges: readonly CaseRange[]): boolean {
  const { length } = ranges;
  return length >= MIN_TABLE_RANGES && isWithin(ranges, MAX_ENTRIES_PER_RANGE * BigInt(length));
}

function isBitSet(ranges: readonly CaseRange[]): boolean {
  const haveOneTarget = ranges.every(({ successor }) => successor === ranges[0].successor);
  return ranges.length > 2 && haveOneTarget && isWithin(ranges, 64n);
}

/** Writes the last test of a leaf of the tree, whose failure leads to the default. */
function writeLastJump(writer: SwitchWriter, condition: Condition, successor: number): void {
  const { next, targets } = writer;
  const [target, otherwise] = [targets[successor], targets[0]];
  writer.write(
    target === next ? `j${negate(condition)}\t${otherwise}` : `j${condition}\t${target}`,
  );
  if (target !== next && otherwise !== next) writer.write(`jmp\t${otherwise}`);
}

export function writeSwitch(writer: SwitchWriter, ranges: readonly CaseRange[]): void {
  if (areScatteredBytes(ranges)) writeFilter(writer, ranges);
  writeTree(writer, ranges);
}

/** Such a switch mostly scans text, where a comparison with one of its cases cannot be predicted. */
function areScatteredBytes(ranges: readonly CaseRange[]): boolean {
  if (ranges.length <= MAX_CHAINED_RANGES || isBitSet(ranges) || isDense(ranges)) return false;
  if (ranges[0].low < 0n || ranges[ranges.length - 1].high >= BYTE_VALUES) return false;
  return ranges.reduce((count, { low, high }) => count + high - low + 1n, 0n) <= MAX_FILTERED_CASES;
}

/** Sends every value that is no case to the default, by a table of flags. */
function writeFilter(writer: SwitchWriter, ranges: readonly CaseRange[]): void {
  const { value, targets } = writer;
  const words = new Array<bigint>(BYTE_VALUES / 8).fill(0n);
  for (const { low, high } of ranges) {
    for (let each = low; each <= high; each++)
      words[Number(each >> 3n)] |= 1n << (8n * (each & 7n));
  }
  writer.write(`cmpq\t$${BYTE_VALUES - 1}, ${value}`);
  writer.write(`ja\t${targets[0]}`);
  writer.write(`cmpb\t$0, ${writer.table(words.map(String))}(${value})`);
  writer.write(`je\t${targets[0]}`);
}

function writeTree(writer: SwitchWriter, ranges: readonly CaseRange[]): void {
  if (ranges.length === 0) return writer.write(`jmp\t${writer.targets[0]}`);
  if (isBitSet(ranges)) return writeBitTest(writer, ranges);
  if (isDense(ranges)) return writeTable(writer, ranges);
  if (ranges.length <= MAX_CHAINED_RANGES) return writeChain(writer, ranges);
  const middle = splitPoint(ranges);
  const upper = writer.newLabel();
  compareWith(writer, ranges[middle].low);
  writer.write(`jge\t${upper}`);
  writeTree({ ...writer, next: undefined }, ranges.slice(0, middle));
  writer.placeLabel(upper);
  writeTree(writer, ranges.slice(middle));
}

/** The widest gap if that leaves a table's worth on its larger side, and else the middle. */
function splitPoint(ranges: readonly CaseRange[]): number {
  const gapBefore = (at: number): bigint => ranges[at].low - ranges[at - 1].high;
  let widest = 1;
  for (let at = 2; at < ranges.length; at++) if (gapBefore(at) > gapBefore(widest)) widest = at;
  const larger = 2 * widest > ranges.length ? ranges.slice(0, widest) : ranges.slice(widest);
  return isDense(larger) ? widest : ranges.length >> 1;
}

function compareWith(writer: SwitchWriter, constant: bigint): void {
  if (!fitsInt32(constant)) writer.write(`movabsq\t$${constant}, ${writer.temporary}`);
  writer.write(`cmpq\t${fitsInt32(constant) ? `$${constant}` : writer.temporary}, ${writer.value}`);
}

/** Sets the flags, and returns the condition under which the value is in the range. */
function testRange(writer: SwitchWriter, { low, high }: CaseRange): Condition {
  const { value, temporary } = writer;
  if (low === high) {
    compareWith(writer, low);
    return "e";
  }
  if (fitsInt32(-low)) {
    writer.write(`leaq\t${-low}(${value}), ${temporary}`);
  } else {
    writer.write(`movabsq\t$${BigInt.asIntN(64, -low)}, ${temporary}`);
    writer.write(`addq\t${value}, ${temporary}`);
  }
  writer.write(`cmpq\t$${high - low}, ${temporary}`);
  return "be";
}

function writeChain(writer: SwitchWriter, ranges: readonly CaseRange[]): void {
  ranges.forEach((range, index) => {
    const condition = testRange(writer, range);
    if (index === ranges.length - 1) writeLastJump(writer, condition, range.successor);
    else writer.write(`j${condition}\t${writer.targets[range.successor]}`);
  });
}

/** The number that the first bit or entry stands for. A few more are cheaper than a subtraction. */
function originOf(ranges: readonly CaseRange[], slack: bigint): bigint {
  return ranges[0].low >= 0n && ranges[0].low <= slack ? 0n : ranges[0].low;
}

/** Sends values beyond the ranges to the default, and returns the register of the rest's numbers. */
function writeIndex(writer: SwitchWriter, ranges: readonly CaseRange[], origin: bigint): string {
  const { targets, value, temporary } = writer;
  if (origin !== 0n) writer.write(`leaq\t${-origin}(${value}), ${temporary}`);
  const index = origin === 0n ? value : temporary;
  writer.write(`cmpq\t$${ranges[ranges.length - 1].high - origin}, ${index}`);
  writer.write(`ja\t${targets[0]}`);
  return index;
}

function writeBitTest(writer: SwitchWriter, ranges: readonly CaseRange[]): void {
  const { value, temporary } = writer;
  writeIndex(writer, ranges, originOf(ranges, 63n - spanOf(ranges)));
  // bt takes the bit's number modulo 64, and no two values in range are 64 apart.
  let mask = 0n;
  for (const range of ranges) {
    for (let each = range.low; each <= range.high; each++) mask |= 1n << (each & 63n);
  }
  writer.write(`movabsq\t$${mask}, ${temporary}`);
  writer.write(`btq\t${value}, ${temporary}`);
  writeLastJump(writer, "b", ranges[0].successor);
}

function writeTable(writer: SwitchWriter, ranges: readonly CaseRange[]): void {
  const { targets } = writer;
  const origin = originOf(ranges, 8n);
  const entries = new Array<string>(Number(ranges[ranges.length - 1].high - origin) + 1);
  entries.fill(targets[0]);
  for (const { low, high, successor } of ranges) {
    entries.fill(targets[successor], Number(low - origin), Number(high - origin) + 1);
  }
  const index = writeIndex(writer, ranges, origin);
  writer.write(`jmp\t*${writer.table(entries)}(,${index},8)`);
}

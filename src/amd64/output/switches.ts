/** Writes a switch as jump tables where its cases are dense, under a tree of comparisons. */
import { fitsInt32, type CaseRange } from "../machine.js";

const MIN_TABLE_RANGES = 5;
const MAX_ENTRIES_PER_RANGE = 10n;
const MAX_CHAINED_RANGES = 3;

export interface SwitchWriter {
  /** The registers of the value, extended to 64 bits, and of a temporary. */
  readonly value: string;
  readonly temporary: string;
  /** The label of each successor. The first is the default. */
  readonly targets: readonly string[];
  write(instruction: string): void;
  newLabel(): string;
  placeLabel(label: string): void;
  /** Returns the label of a table of code addresses. */
  table(entries: readonly string[]): string;
}

function isDense(ranges: readonly CaseRange[]): boolean {
  if (ranges.length < MIN_TABLE_RANGES) return false;
  const span = ranges[ranges.length - 1].high - ranges[0].low;
  return span < MAX_ENTRIES_PER_RANGE * BigInt(ranges.length) && fitsInt32(ranges[0].low * 2n);
}

function isBitSet(ranges: readonly CaseRange[]): boolean {
  const [{ successor }] = ranges;
  const fits = (range: CaseRange): boolean => range.low >= 0n && range.high < 64n;
  return ranges.length > 2 && ranges.every((range) => range.successor === successor && fits(range));
}

export function writeSwitch(writer: SwitchWriter, ranges: readonly CaseRange[]): void {
  if (ranges.length > 0 && isBitSet(ranges)) return writeBitTest(writer, ranges);
  if (isDense(ranges)) return writeTable(writer, ranges);
  if (ranges.length <= MAX_CHAINED_RANGES) return writeChain(writer, ranges);
  const middle = splitPoint(ranges);
  const upper = writer.newLabel();
  compareWith(writer, ranges[middle].low);
  writer.write(`jge\t${upper}`);
  writeSwitch(writer, ranges.slice(0, middle));
  writer.placeLabel(upper);
  writeSwitch(writer, ranges.slice(middle));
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

function writeChain(writer: SwitchWriter, ranges: readonly CaseRange[]): void {
  const { targets, value, temporary } = writer;
  for (const { low, high, successor } of ranges) {
    if (low === high) {
      compareWith(writer, low);
      writer.write(`je\t${targets[successor]}`);
      continue;
    }
    if (fitsInt32(-low)) {
      writer.write(`leaq\t${-low}(${value}), ${temporary}`);
    } else {
      writer.write(`movabsq\t$${BigInt.asIntN(64, -low)}, ${temporary}`);
      writer.write(`addq\t${value}, ${temporary}`);
    }
    writer.write(`cmpq\t$${high - low}, ${temporary}`);
    writer.write(`jbe\t${targets[successor]}`);
  }
  writer.write(`jmp\t${targets[0]}`);
}

function writeBitTest(writer: SwitchWriter, ranges: readonly CaseRange[]): void {
  const { targets, value, temporary } = writer;
  const mask = ranges.reduce((bits, { low, high }) => bits | ((2n << high) - (1n << low)), 0n);
  writer.write(`cmpq\t$${ranges[ranges.length - 1].high}, ${value}`);
  writer.write(`ja\t${targets[0]}`);
  writer.write(`movabsq\t$${mask}, ${temporary}`);
  writer.write(`btq\t${value}, ${temporary}`);
  writer.write(`jb\t${targets[ranges[0].successor]}`);
  writer.write(`jmp\t${targets[0]}`);
}

function writeTable(writer: SwitchWriter, ranges: readonly CaseRange[]): void {
  const { targets, value, temporary } = writer;
  // A few more entries are cheaper than a subtraction.
  const first = ranges[0].low >= 0n && ranges[0].low < 8n ? 0n : ranges[0].low;
  const span = Number(ranges[ranges.length - 1].high - first);
  const entries = new Array<string>(span + 1).fill(targets[0]);
  for (const { low, high, successor } of ranges) {
    entries.fill(targets[successor], Number(low - first), Number(high - first) + 1);
  }
  if (first !== 0n) writer.write(`leaq\t${-first}(${value}), ${temporary}`);
  const index = first === 0n ? value : temporary;
  writer.write(`cmpq\t$${span}, ${index}`);
  writer.write(`ja\t${targets[0]}`);
  writer.write(`jmp\t*${writer.table(entries)}(,${index},8)`);
}

/** Constants that one object's code reads from memory. The linker merges equal ones. */
import { RUN_STRIDE } from "../support/abi.js";
import { atSymbol, type Mem } from "./machine.js";

export class ConstantPool {
  /** The label of each value, by size in bytes. */
  private readonly labels = new Map<number, Map<bigint, string>>();
  private count = 0;
  /** The words of each Shape of runtime/abi.h, by its symbol. */
  private readonly shapes = new Map<string, string>();

  /** `size` is 8, 16 or 32, and is also the alignment. */
  addressOf(bits: bigint, size: number): Mem {
    let labels = this.labels.get(size);
    if (!labels) this.labels.set(size, (labels = new Map()));
    let label = labels.get(bits);
    if (label === undefined) labels.set(bits, (label = `.LC${this.count++}`));
    return atSymbol(label);
  }

  /** The symbol of a Shape, which the whole program shares. */
  shape(sizeClass: number, pointers: bigint): string {
    const symbol = `go.shape.${sizeClass}.${pointers.toString(16)}`;
    this.shapes.set(symbol, `${sizeClass},${pointers},0,0`);
    return symbol;
  }

  write(lines: string[]): void {
    for (const [symbol, words] of this.shapes) {
      lines.push(
        `\t.section .gominic.shapes,"aG",@progbits,${symbol},comdat`,
        `\t.balign ${RUN_STRIDE}`,
      );
      lines.push(`\t.weak ${symbol}`, `${symbol}:\t.quad ${words}`);
    }
    for (const [size, labels] of this.labels) {
      lines.push(`\t.section .rodata.cst${size},"aM",@progbits,${size}`, `\t.balign ${size}`);
      for (const [bits, label] of labels) {
        lines.push(`${label}:`);
        for (let shift = 0n; shift < size * 8; shift += 64n) {
          lines.push(`\t.quad 0x${BigInt.asUintN(64, bits >> shift).toString(16)}`);
        }
      }
    }
  }
}

/** Collects the lines of one function, and follows how far rsp lies below its return address. */
import type { Mnemonic } from "../amd64/instructions/table.js";
import type { TranslatedLine } from "../amd64/output/translated.js";
import type { Position } from "../support/position.js";

export class Listing {
  readonly lines: TranslatedLine[] = [];
  frameSize = 0;
  /** While set, rsp may be anywhere, and rbp leads to the caller. */
  hasFramePointer = false;

  /** `labelPrefix` is different for each function of an object. */
  constructor(
    public pos: Position,
    private readonly labelPrefix: string,
  ) {}

  label(name: string | number): string {
    return `${this.labelPrefix}${name}`;
  }

  add(text: string, isSite = false): void {
    const frameSize = this.hasFramePointer ? undefined : Math.max(this.frameSize, 0);
    this.lines.push({ text, pos: this.pos, frameSize, isSite });
  }

  emit(mnemonic: Mnemonic, ...operands: string[]): void {
    this.add(
      operands.length > 0 ? `${mnemonic}\t${operands.join(", ")}` : mnemonic,
      mnemonic === "call",
    );
    if (mnemonic === "pushq") this.frameSize += 8;
    if (mnemonic === "popq") this.frameSize -= 8;
  }

  /** Moves rsp down, or up for a negative number. */
  reserve(bytes: number): void {
    // An immediate of one byte reaches -128, but not 128.
    const amount = Math.abs(bytes) === 128 ? -128 : Math.abs(bytes);
    if (bytes !== 0) this.emit(amount === bytes ? "subq" : "addq", `$${amount}`, "%rsp");
    this.frameSize += bytes;
  }

  pushFramePointer(): void {
    this.emit("pushq", "%rbp");
    this.emit("movq", "%rsp", "%rbp");
  }

  /** The stack check of runtime/abi.h. `writeOverflow` must follow the function's last line. */
  checkStack(): void {
    this.emit("cmpq", "%fs:0", "%rsp");
    this.emit("jb", this.label("overflow"));
  }

  /** Goes on at `restart` on a larger stack, with so many bytes of arguments copied there. */
  writeOverflow(hasFrame: boolean, argumentBytes: number, restart: string): void {
    this.frameSize = 0;
    this.hasFramePointer = hasFrame;
    this.add(`${this.label("overflow")}:`);
    if (hasFrame) this.emit("movq", "%rbp", "%rsp");
    else this.pushFramePointer();
    this.hasFramePointer = true;
    this.emit("pushq", `$${argumentBytes}`);
    this.emit("pushq", `$${restart}`);
    this.emit("call", "runtime.morestack");
    this.hasFramePointer = false;
  }
}

/** The back end: turns one package's SSA and static data into text for the GNU assembler. */
import type { DataSymbol } from "../ssa/data.js";
import type { Func } from "../ssa/ssa.js";
import { withContext } from "../support/diagnostic.js";
import type { CompileOptions } from "../support/options.js";
import { placeBarriers } from "./collector/barriers.js";
import { clearDeadRegisters, nameDeadRegisters } from "./collector/dead-registers.js";
import { mapFrame } from "./collector/live-words.js";
import { buildFrame } from "./frame.js";
import { layOut } from "./layout.js";
import { writeData } from "./output/data.js";
import { FunctionWriter } from "./output/function.js";
import { ObjectFile } from "./output/object.js";
import { writeTranslated, type TranslatedFunction } from "./output/translated.js";
import { improveBlocks } from "./peephole.js";
import { allocateRegisters } from "./regalloc/allocate.js";
import { selectInstructions } from "./select/select.js";

/** Hands the text to `write` piece by piece, so that the assembler can work alongside. */
export class PackageEmitter {
  private readonly object: ObjectFile;

  constructor(
    private readonly options: CompileOptions,
    write: (text: string) => void,
  ) {
    this.object = new ObjectFile(write);
  }

  addFunction(func: Func): void {
    const { object, options } = this;
    withContext(`${func.header.symbol}, back end`, () => emitFunction(object, func, options));
    object.flushIfLong();
  }

  finish(data: readonly DataSymbol[], translated: readonly TranslatedFunction[] = []): void {
    const { object } = this;
    for (const func of translated) writeTranslated(object, func);
    for (const symbol of data) {
      writeData(object, symbol);
      object.flushIfLong();
    }
    object.finish();
  }
}

function emitFunction(object: ObjectFile, source: Func, options: CompileOptions): void {
  const func = selectInstructions(source, { level: options.amd64Level, pool: object.pool });
  const spillGroups = allocateRegisters(func);
  clearDeadRegisters(func);
  placeBarriers(func);
  const frame = buildFrame(func, spillGroups, options.optimize);
  nameDeadRegisters(func, frame.saved);
  const map = mapFrame(func, spillGroups.flat(), frame);
  improveBlocks(func.blocks);
  new FunctionWriter(object, source.header, frame, map).write(layOut(func, options.optimize));
}

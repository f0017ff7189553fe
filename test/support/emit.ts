import { PackageEmitter } from "../../src/amd64/emit.js";

/** The whole text of a package. */
export function emitPackage(functions, data, options, translated = []) {
  const pieces: string[] = [];
  const emitter = new PackageEmitter(options, (piece) => pieces.push(piece));
  for (const func of functions) emitter.addFunction(func);
  emitter.finish(data, translated);
  return pieces.join("");
}

/** The kinds of scalar that alias analysis tells apart, and what else is known of each. */

export interface ScalarTraits {
  /** Writing it keeps no pointer. */
  readonly isNumber?: boolean;
  /** It is one word of a larger value. */
  readonly isPart?: boolean;
  /** It is never negative. */
  readonly isLength?: boolean;
}

const other: ScalarTraits = {};
const number: ScalarTraits = { isNumber: true };
const numberPart: ScalarTraits = { isNumber: true, isPart: true };
const pointerPart: ScalarTraits = { isPart: true };
const length: ScalarTraits = { isNumber: true, isPart: true, isLength: true };

// prettier-ignore
const classes = {
  /** May overlap any other. */
  "": other,
  bool: number, float32: number, float64: number,
  int: number, int8: number, int16: number, int32: number, int64: number,
  uint: number, uint8: number, uint16: number, uint32: number, uint64: number,
  "complex64.real": numberPart, "complex64.imag": numberPart,
  "complex128.real": numberPart, "complex128.imag": numberPart,
  "string.ptr": pointerPart, "string.len": length,
  "slice.ptr": pointerPart, "slice.len": length, "slice.cap": length,
  "interface.type": pointerPart, "interface.data": pointerPart,
  // As an effect it stands for any change to a map, which may keep a key.
  "map.len": { isPart: true, isLength: true },
  uintptr: other, pointer: other, map: other, chan: other, func: other,
  // The runtime's own records.
  code: other, itab: other, defer: other, select: other,
} as const satisfies Record<string, ScalarTraits>;

export type ScalarClass = keyof typeof classes;

export function traitsOf(scalar: ScalarClass): ScalarTraits {
  return classes[scalar];
}

export function isScalarClass(name: string): name is ScalarClass {
  return Object.hasOwn(classes, name);
}

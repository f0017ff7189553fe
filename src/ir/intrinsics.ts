/** The library functions whose calls become instructions. */
const families = [
  /^math\.(Sqrt|Abs|Copysign|Floor|Ceil|Trunc|RoundToEven|Float(32|64)(from)?bits)$/,
  /^math\/bits\.(TrailingZeros|LeadingZeros|Len|OnesCount|RotateLeft|ReverseBytes)\d*$/,
  /^math\/bits\.(Mul|Add|Sub|divideWide)(64)?$/,
  /^sync\/atomic\.(Load|Store|Add|Swap|CompareAndSwap|And|Or)(Int\d+|Uint\d+|Uintptr|Pointer)$/,
  /^runtime\.KeepAlive$/,
];

export function isIntrinsic(symbol: string): boolean {
  return families.some((family) => family.test(symbol));
}

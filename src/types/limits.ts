/** The checker's limits. docs/limits.md lists them. */
export const limits = {
  /** As in gc. */
  integerConstantBits: 512,
  /** The greatest binary exponent of a floating-point constant, as in gc. */
  floatExponent: 2 ** 31 - 1,
  /** As in gc. It leaves room to write the smallest float64 as a fraction. */
  constantShiftCount: 1074n,
  /** In characters, as in gc. */
  numberLiteralLength: 10_000,
  stringConstantBytes: 2 ** 26,
  /** Declarations that each need a later one to be resolved first. */
  declarationChain: 10_000,
  /** In bytes, as in gc. */
  typeSize: 1n << 50n,
  channelElementSize: 1n << 16n,
  globalVariableSize: 2_000_000_000n,
  /** As in gc. */
  unionTerms: 100,
};

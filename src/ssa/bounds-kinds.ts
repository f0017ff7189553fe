/** The BoundsKind of runtime/abi.h. */
// prettier-ignore
export const boundsKinds = {
  index: 0, sliceLength: 1, sliceCapacity: 2, sliceLow: 3,
  slice3Length: 4, slice3Capacity: 5, slice3High: 6, slice3Low: 7, convert: 8,
} as const;
export const BOUNDS_UNSIGNED = 16;

/**
 * The numbers of the runtime that the compiler needs. The build checks each against the C
 * expression in its comment, or else the C constant of its name (scripts/check-layouts.js).
 */

export const SMALL_FRAME = 4096;
export const NIL_PAGE = 4096;
export const MOST_FLAT_SCALARS = 8;
export const REGISTERS_OF_EACH_KIND = 8;
export const SITE_FRAMELESS = 0x8000_0000;

export const BARRIER_WORDS = 31;
export const AREA_OF_SPILLS = 0x8000_0000;
export const AREA_IN_ANNEX = 0x4000_0000;
export const MOST_WORDS_APART = 32;

export const TYPE_SIZE = 144; // sizeof(Type)
export const TYPE_HASH_OFFSET = 16; // offsetof(Type, hash)
export const TYPE_OPERATION_OFFSET = 40; // offsetof(Type, operation)
export const typeFlags = {
  isNamed: 4, // TYPE_IS_NAMED
  isPlainMemory: 8, // TYPE_IS_PLAIN_MEMORY
  isVariadic: 16, // TYPE_IS_VARIADIC
  isDirect: 32, // TYPE_IS_DIRECT
  hasPointers: 64, // TYPE_HAS_POINTERS
  isComparable: 128, // TYPE_IS_COMPARABLE
} as const;

export const ITAB_TYPE_OFFSET = 8; // offsetof(Itab, type)
export const ITAB_HASH_OFFSET = 16; // offsetof(Itab, hash)
export const ITAB_CODE_OFFSET = 24; // offsetof(Itab, code)
export const LACKS_A_METHOD = -1;

export const THREAD_GOROUTINE = 8;
export const GOROUTINE_STACK_OFFSET = 32; // offsetof(Goroutine, stack)
export const STACK_TOP_OFFSET = 8; // offsetof(Stack, top)
export const THREAD_RUNS = 64;
export const RUN_STRIDE = 32;
export const SHAPE_BIAS = 0x3f_d000;
export const MOST_MASKED_WORDS = 63;
export const MOST_FAST_WORDS = 256;
// prettier-ignore
export const INLINE_CLASS_SIZES = [0, 8, 16, 24, 32, 48, 64, 80, 96, 112, 128, 144, 160, 176, 192, 208, 224, 240, 256];
export const ZERO_VALUE_SIZE = 1024;
export const STRING_SPACE = 32;
export const SLICE_SPACE = 256;
export const MAP_SPACE = 336;

export const MAP_ITERATOR_SIZE = 96; // sizeof(MapIterator)
export const ITERATOR_KEY_OFFSET = 0; // offsetof(MapIterator, key)
export const ITERATOR_ELEM_OFFSET = 8; // offsetof(MapIterator, elem)
export const SELECT_CASE_SIZE = 24; // sizeof(SelectCase)

export const DEFER_FRAME_SIZE = 48; // sizeof(DeferFrame)
export const OUTER_OFFSET = 24; // offsetof(DeferFrame, outer)
export const PENDING_OFFSET = 32; // offsetof(DeferFrame, pending)
export const INNERMOST_OFFSET = 40; // offsetof(DeferFrame, innermost)
export const DEFER_SIZE = 16; // sizeof(Defer)
export const DEFER_FUNCTION_OFFSET = 8; // offsetof(Defer, function)

export const BOUNDS_UNSIGNED = 16;
export const boundsKinds = {
  index: 0, // BOUNDS_INDEX
  sliceLength: 1, // BOUNDS_SLICE_LEN
  sliceCapacity: 2, // BOUNDS_SLICE_CAP
  sliceLow: 3, // BOUNDS_SLICE_LOW
  slice3Length: 4, // BOUNDS_SLICE3_LEN
  slice3Capacity: 5, // BOUNDS_SLICE3_CAP
  slice3High: 6, // BOUNDS_SLICE3_HIGH
  slice3Low: 7, // BOUNDS_SLICE3_LOW
  convert: 8, // BOUNDS_CONVERT
} as const;

export const rangeStates = {
  done: 0, // RANGE_DONE
  ready: 1, // RANGE_READY
  running: 2, // RANGE_PANIC
  exhausted: 3, // RANGE_EXHAUSTED
  missingPanic: 4, // RANGE_MISSING_PANIC
} as const;

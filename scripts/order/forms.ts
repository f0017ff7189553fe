/**
 * The forms of expression and statement, as templates. `$Int` is a hole for a value of that type,
 * `$&Int` for an addressable one, and `$=Int` for anything that can be assigned to. A `#` stands
 * for any one type, and `%%` for an index that is out of range and unlike the others in the case.
 */

export interface Forms {
  readonly forms: readonly string[];
  /** Forms that can be assigned to. All but a map's elements are addressable. */
  readonly places?: readonly string[];
  readonly mapElements?: readonly string[];
  readonly panics?: readonly string[];
}

export interface OperandType extends Forms {
  readonly spelling: string;
  /** Statements that overwrite `*p`, and that mix `v` into the digest. */
  readonly fill: string;
  readonly show: string;
}

export interface TypeParameter extends Forms {
  readonly constraint: string;
  readonly typeArgs: readonly string[];
}

const words = (text: string): string[] => text.trim().split(/\s*\n\s*| {2,}/);

const mapOf = (key: string, keyType: string, at: string, extra = ""): OperandType => ({
  spelling: `map[${key}]int`,
  fill: `fillEntries(p, ${at}, next)`,
  show: `showEntries(v, show${keyType}, mix)`,
  forms: words(`map[${key}]int{$${keyType}: $Int}  ${extra}`),
});

export const types: Record<string, OperandType> = {
  Int: {
    spelling: "int",
    fill: "*p = next()",
    show: "mix(v)",
    forms: words(`
      ($Int ^ $Int)  ($Int | $Int)  ($Int & 1)  (-$Int & 3)  (+$Int)  ($Int / ($Int | 1))
      ($Int % ($Int | 1))  ($Int >> $Int)  ($Int >> $Byte)  int($Int)  int(uint($Int))  int($Byte)
      int($Float)  int(real($Complex))  int(imag($Complex))  $Pair.a  $Arr[$Int]  $Single.a
      (len($Ints) & 3)  (len($Str) & 3)  (len($Map) & 3)  (len($Chan) & 3)  (len($Bytes) & 3)
      (len([]rune($Str)) & 3)  (len([]byte($Str)) & 3)  (len(string($Bytes)) & 3)  (cap($Chan) & 3)
      (len($ArrPtr) & 3)  cap(make(chan int, $Int))  cap(make([]int, 0, $Int))  min($Int, $Int)
      max($Int, $Int, $Int)  (copy($Ints, $Ints) & 3)  (copy($Bytes, $Str) & 3)  (<-$Chan)
      $Any.(int)  $Func($Int)  plus($Int, $Int)  smallPlus($Int, $Int)  plus(two($Int, $Int))
      total($Int, $Int)  total($Ints...)  total(two($Int, $Int))  boxes($#, $Int)  boxes($#, $#)
      $Pair.sum($Int)  $PairPtr.sum($Int)  $PairPtr.add($Int)  $&Pair.add($Int)  $Shape.sum($Int)
      $Outer.sum($Int)  $Outer.add($Int)  pair.sum($Pair, $Int)  (*pair).sum($PairPtr, $Int)
      shape.sum($Shape, $Int)  $Func(plus(two($Int, $Int)))  $Pair.both(two($Int, $Int))
      $Shape.(pair).both(two($Int, $Int))  [2]func(int, int) int{plus, smallPlus}[$Int & 1](two($Int, $Int))
      func(a, b int) int { return a ^ b>>1 }($Int, $Int)  func() int { return $Int }()
      [4]int{$Int, $Int}[$Int]  []int{$Int, $Int, 2, 3}[$Int]  pair{$Int, $Int}.b
      $Summer.sum($Int)  Summer.sum($Summer, $Int)  int($Number)  int($Text[$Int])  (len($Text) & 3)
      int([]rune($Str)[$Int])  (*(*int)(unsafe.Pointer($Ptr)))`),
    places: words(
      "$Ints[$Int]  (*$Ptr)  $PairPtr.a  $&Pair.b  $&Arr[$Int]  $ArrPtr[$Int]  $Outer.a",
    ),
    mapElements: words(`
      $Map[$Int]  $StrMap[$Str]  $StrMap[string($Bytes)]  $PairMap[$Pair]  $AnyMap[$Any]
      $AnyMap[$Int]  $ByteMap[$Byte]  $SingleMap[$Single]  $FloatMap[$Float]  $LabelMap[$Label]
      $LabelMap[label{string($Bytes)}]  $HalvesMap[$Halves]`),
    panics: words(`
      ($Int / zero)  ($Int % zero)  ($Int << negative)  $Ints[%%]  $AnyMap[unhashed]
      nilFunc($Int)  nilShape.sum($Int)`),
  },
  Byte: {
    spelling: "byte",
    fill: "*p = byte(next())",
    show: "mix(int(v))",
    forms: words("byte($Int)  $Str[$Int]  ($Byte ^ $Byte)"),
    places: ["$Bytes[$Int]"],
    panics: ["$Str[%%]"],
  },
  Bool: {
    spelling: "bool",
    fill: "*p = next() > 1",
    show: "if v { mix(1) } else { mix(2) }",
    forms: words(`
      (!$Bool)  ($Bool && $Bool)  ($Bool || $Bool)  ($Bool == $Bool)  ($Int < $Int)  ($Int > $Int)
      ($Int == $Int)  ($Str == $Str)  ($Str < $Str)  ($Str != "a")  (string($Bytes) == $Str)
      ($Pair == $Pair)  ($Arr != $Arr)  ($Single == $Single)  ($Any == $Any)  ($Any == $Int)
      ($Int == $Any)  ($Pair == $Shape)  ($Shape != $Pair)  ($Shape == $Any)  ($Ptr == $Ptr)
      ($Number < $Number)  ($Float <= $Float)  ($Complex == $Complex)  ($Ints != nil)  (true && $Bool)  ($Bool || false)`),
    panics: ["(unhashed == unhashed)"],
  },
  Float: {
    spelling: "float64",
    fill: "*p = float64(next())",
    show: "mix(int(v))",
    forms: words("float64($Int)  min($Float, $Float)  real($Complex)"),
  },
  Complex: {
    spelling: "complex128",
    fill: "*p = complex(float64(next()), float64(next()))",
    show: "mix(int(real(v) + 4*imag(v)))",
    forms: ["complex($Float, $Float)"],
  },
  Str: {
    spelling: "string",
    fill: "*p = textAt(next())",
    show: "showElements([]byte(v))",
    forms: words(`
      ($Str + $Str)  ($Str + "\\x01" + $Str)  (string($Bytes) + $Str)  (string($Bytes) + "\\x01")
      string($Bytes)  (string(rune($Int)) + "\\x00\\x01\\x02")  string([]rune($Str))  $Str[$Int:]
      $Str[$Int:][:]  $Str[$Int:4|$Int&0]  $Str[:$Int]  $Str[$Int:$Int]  min($Str, $Str)
      string($Text)  string(rune($Int))  string([]byte($Str))  (unsafe.String(unsafe.StringData($Str), $Int&0) + $Str)`),
    panics: ["$Str[%%:]"],
  },
  Bytes: {
    spelling: "[]byte",
    fill: "fillElements(p)",
    show: "showElements(v)",
    forms: words(`
      []byte($Str)  []byte($Str + $Str)  append($Bytes, $Str...)  $Bytes[$Int:]
      []byte($Text)  []byte{$Byte, $Byte, 1, 2}  append($Bytes, string($Bytes)...)`),
  },
  Ints: {
    spelling: "[]int",
    fill: "fillElements(p)",
    show: "showElements(v)",
    forms: words(`
      $Ints[:]  $Ints[$Int:]  $Ints[:$Int]  $Ints[$Int:$Int]  $Ints[$Int:$Int:$Int]  $Ints[:$Int:$Int]
      $&Arr[$Int:]  $&Arr[:$Int]  $ArrPtr[$Int:$Int]  $ArrPtr[:]  []int{$Int, $Int, 1, $Int}
      []int{3: $Int, 0: $Int}  make([]int, $Int)  make([]int, $Int, $Int|3)  append($Ints)
      append($Ints, $Int)  append($Ints, $Int, $Int)  append($Ints, $Ints...)
      append($Ints, make([]int, $Int)...)  unsafe.Slice(&$ArrPtr[0], $Int)`),
    mapElements: ["$Lists[$Int]"],
    panics: words("$Ints[%%:]  make([]int, negative)  append($Ints, make([]int, negative)...)"),
  },
  Arr: {
    spelling: "[4]int",
    fill: "*p = [4]int(list())",
    show: "showElements(v[:])",
    forms: words("[4]int{$Int, $Int}  [4]int{2: $Int, 1: $Int}  [4]int($Ints)"),
    places: ["(*$ArrPtr)"],
    panics: ["[4]int([]int{1})"],
  },
  Pair: {
    spelling: "pair",
    fill: "*p = pairAt(next())",
    show: "mix(v.a + 4*v.b)",
    forms: words("pair{$Int, $Int}  pair{b: $Int, a: $Int}  pair{a: $Int}  $Shape.(pair)"),
    places: ["(*$PairPtr)"],
  },
  Single: {
    spelling: "single",
    fill: "p.a = next()",
    show: "mix(v.a)",
    forms: ["single{$Int}"],
  },
  Short: {
    spelling: "int16",
    fill: "*p = int16(next())",
    show: "mix(int(v))",
    forms: ["int16($Int)"],
  },
  Halves: {
    spelling: "[2]int32",
    fill: "*p = halvesAt(next())",
    show: "mix(int(v[0] + 4*v[1]))",
    forms: ["[2]int32{int32($Int), 0}"],
  },
  Label: {
    spelling: "label",
    fill: "p.text = textAt(next())",
    show: "showStr(v.text)",
    forms: ["label{$Str}"],
  },
  Outer: {
    spelling: "outer",
    fill: "fillPointer(&p.pair, pairAt(next()))",
    show: "showPair(*v.pair)",
    forms: ["outer{$PairPtr}"],
  },
  Ptr: {
    spelling: "*int",
    fill: "fillPointer(p, next())",
    show: "mix(*v)",
    forms: words("(&$&Int)  new($Int)  (*int)(unsafe.Add(unsafe.Pointer($ArrPtr), 8*$Int))"),
  },
  PairPtr: {
    spelling: "*pair",
    fill: "fillPointer(p, pairAt(next()))",
    show: "showPair(*v)",
    forms: words("(&pair{$Int, $Int})  (&$&Pair)  new($Pair)"),
  },
  ArrPtr: {
    spelling: "*[4]int",
    fill: "fillPointer(p, [4]int(list()))",
    show: "showElements(v[:])",
    forms: words("(&[4]int{$Int, $Int})  (&$&Arr)  (*[4]int)($Ints)"),
  },
  Map: mapOf(
    "int",
    "Int",
    "intAt",
    `
    map[int]int{$Int: $Int, $Int: $Int}  map[int]int{0: $Int, 1: $Int}  map[int]int{$Int: 1, 2: 3}
    make(map[int]int, $Int)`,
  ),
  StrMap: mapOf("string", "Str", "textAt"),
  ByteMap: mapOf("byte", "Byte", "func(i int) byte { return byte(i) }"),
  PairMap: mapOf("pair", "Pair", "pairAt", "map[pair]int{{$Int, 0}: $Int, {1, $Int}: $Int}"),
  AnyMap: mapOf("any", "Any", "anyAt", "map[any]int{$Int: $Int, $Pair: $Int}"),
  SingleMap: mapOf("single", "Single", "func(i int) single { return single{i} }"),
  FloatMap: mapOf("float64", "Float", "func(i int) float64 { return float64(i) }"),
  LabelMap: mapOf("label", "Label", "func(i int) label { return label{textAt(i)} }"),
  HalvesMap: mapOf("[2]int32", "Halves", "halvesAt"),
  StrLists: {
    spelling: "map[string][]int",
    fill: "fillEntries(p, textAt, list)",
    show: "showEntries(v, showStr, showInts)",
    forms: [],
  },
  Lists: {
    spelling: "map[int][]int",
    fill: "fillEntries(p, intAt, list)",
    show: "showEntries(v, mix, showInts)",
    forms: ["map[int][]int{0: {$Int, $Int}, $Int: $Ints}"],
  },
  Any: {
    spelling: "any",
    fill: "*p = next()",
    show: "showDynamic(v)",
    forms: words("any($#)  any($Int)  any($Shape)"),
  },
  Shape: {
    spelling: "shape",
    fill: "*p = pairAt(next())",
    show: "mix(v.sum(0))",
    forms: words("shape($Pair)  shape($PairPtr)  shape($Outer)  shape($Summer)  shape($Closer)"),
  },
  Closer: {
    spelling: "closer",
    fill: "*p = pairAt(next())",
    show: "showShape(v)",
    forms: words("closer($Pair)  $Shape.(closer)"),
  },
  Func: {
    spelling: "func(int) int",
    fill: "n := next(); *p = func(x int) int { return x ^ n }",
    show: "mix(v(0))",
    forms: words(`
      $Pair.sum  $PairPtr.sum  $PairPtr.add  $&Pair.add  $Shape.sum  $Outer.sum
      $Summer.sum  func(x int) int { return x ^ globalInt }`),
    panics: ["nilShape.sum"],
  },
  Chan: { spelling: "chan int", fill: "fillQueue(p)", show: "showQueue(v)", forms: [] },
};

/** A case that mentions one of these is the body of a generic function. */
export const typeParameters: Record<string, TypeParameter> = {
  Summer: {
    constraint: "closer",
    typeArgs: ["Pair", "PairPtr", "Closer", "Outer"],
    forms: ["$Shape.(Summer)"],
  },
  Number: {
    constraint: "~int | ~byte | ~float64",
    typeArgs: ["Int", "Byte", "Float"],
    forms: words("Number($Int)  min($Number, $Number)  ($Number * ($Number*0 + 1))"),
  },
  Text: {
    constraint: "~string | ~[]byte",
    typeArgs: ["Str", "Bytes"],
    forms: words("Text($Str)  Text($Bytes)  $Text[$Int:]  $Text[$Int:$Int]"),
  },
};

/** What every type has. */
export const common = {
  variables: words(`
    local#  plain#  global#  direct#.value  current#.value  (*current#.pointer)  direct#.slice[1]
    direct#.array[globalInt]  current#.array[2]  current#.slice[localInt]`),
  places: words("direct#.slice[$Int]  direct#.array[$Int]  current#.array[$Int]"),
  mapElements: words("direct#.table[$Int]  current#.table[1]"),
  calls: words("call#()  inlined#()  current#.getter()"),
  forms: words(`
    first($#, $Int)  first#($#, $Int)  current#.boxed.(#)  (<-current#.channel)  (*new($#))
    any($#).(#)  struct{ v #; n int }{$#, $Int}.v  []#{$#, $#}[$Int & 1]  map[int]#{1: $#}[1]
    #($#)`),
  panickingPlaces: words(
    "direct#.slice[%%]  current#.slice[%%]  missing#.value  (*missing#.pointer)",
  ),
  panics: words("wrong.(cell[#]).value  wrong.(*cell[#]).value  direct#.slice[%%:][0]"),
};

/** Statements that use the value of an expression, which stands at the `@`. */
export const observers = words(`
  show#(@)  show#(first(@, change()))  show#(first#(@, $Int))  boxes(@, $Int)  $=# = @
  v := @; show#(v)  v, n := @, $Int; show#(v); mix(n)  n, v := $Int, @; show#(v); mix(n)
  mix(plus($Int, boxes(@)))  var v any; v, _ = @, change(); showAny(v)
  v := struct{ n int; v #; m int }{$Int, @, $Int}; show#(v.v); mix(v.n + 4*v.m)`);

/**
 * Left out are two destinations that depend on each other, in a `select` or a range over a function.
 * gc assigns those one after the other, which the specification does not allow.
 */
export const statements = `
  $=# = $#
  $=Int = $Int
  $=Any = $#
  $=Shape = $Pair
  _ = $#
  _, _ = $#, $Int
  $=#, $=Int = $#, $Int
  $=Int, $=# = $Int, $#
  $=Int, $=Int = $Int, $Int
  $=Int, _, $=Int = $Int, $Int, $Int
  $=Any, $=Int = $#, $Int
  $=Int, $=Int = two($Int, $Int)
  $=Any, $=Int = two($Int, $Int)
  $=Int, $=Bool = $Map[$Int]
  $=Int, $=Bool = $PairMap[$Pair]
  $=Any, $=Bool = $StrMap[string($Bytes)]
  $=Int, $=Bool = $Any.(int)
  $=Shape, $=Bool = $Any.(shape)
  $=Int, $=Bool = <-$Chan
  $=Int = <-$Chan
  $=Ints = append($Ints, $Int)
  nilMap[$Int] = $Int
  nilMap[$Int] += $Int
  nilMap[$Int] /= $Int
  nilMap[$Int], $=Int = $Int, $Int
  $=Int, nilMap[$Int] = $Int, $Int
  $AnyMap[unhashed] = $Int
  localInts = append(localInts, $Int)
  currentInts.value = append(currentInts.value, $Int, $Int)
  currentInts.value = append(currentInts.value[:$Int], $Ints...)
  currentInts.value = currentInts.value[$Int:$Int]
  directInts.slice[globalInt] = append(directInts.slice[globalInt], $Int)
  globalLists[localInt] = append(globalLists[localInt], $Int, $Int)
  currentLists.value[globalInt ^ 1] = append(currentLists.value[globalInt ^ 1], $Ints...)
  globalStrLists[localStr] = append(globalStrLists[localStr], $Int)
  globalStrLists[directStr.value] = append(globalStrLists[directStr.value], $Int)
  globalStrLists[string(localBytes)] = append(globalStrLists[string(localBytes)], $Int)
  globalLists[int(localByte)] = append(globalLists[int(localByte)], $Int)
  globalLists[localInt] = append(globalLists[localInt], make([]int, $Int)...)
  missingLists.value[localInt] = append(missingLists.value[localInt], $Int)
  $=Int ^= $Int
  $=Int /= $Int
  $=Int %= zero
  $=Int >>= $Int
  $=Int <<= negative
  $=Int++
  $=Str += $Str
  $=Str += string($Bytes) + $Str
  $=Float -= $Float
  var a, b = $#, $Int; show#(a); mix(b)
  var a, b any = $#, $Int; boxes(a, b)
  a, b := func() (#, int) { return $#, $Int }(); show#(a); mix(b)
  a, b := func() (int, #) { return $Int, $# }(); show#(b); mix(a)
  boxes(func() (any, int) { return $#, $Int }())
  boxes(func() (a, b int) { defer func() { recover() }(); return $Int, $Int }())
  boxes(func() (a, b int) { defer func() { mix(a + 4*b) }(); a = 1; return $Int + b, a + $Int }())
  $Chan <- $Int
  current#.channel <- $#
  currentAny.channel <- $#
  select { case $Chan <- $Int: }
  select { case $Chan <- $Int: default: }
  select { case current#.channel <- $#: case idle <- $Int: }
  select { case idle <- $Int: case $Chan <- $Int: case <-[]chan int{idle}[$Int & 0]: }
  select { case $=Int = <-$Chan: }
  select { case $=Any = <-$Chan: }
  select { case $=Int, plainBool = <-$Chan: }
  select { case $=Int = <-$Chan: default: }
  select { case plainInt, $=Bool = <-$Chan: case idle <- $Int: }
  select { case v := <-$Chan: mix(v); case $=Int = <-idle: }
  for i, v := range $Ints { mix(i + v + $Int) }
  for i, v := range $Arr { mix(i + v + $Int) }
  for i, v := range $ArrPtr { mix(i + v + $Int) }
  for i := range $Arr { mix(i) }
  for i := range $ArrPtr { mix(i) }
  for i, v := range $Str { mix(i + int(v) + $Int) }
  for i, v := range []byte($Str) { mix(i + int(v) + $Int) }
  for i := range $Int { mix(i + $Int) }
  for $=Int = range $Int {}
  for $=Int, $=Int = range $Ints {}
  for $=Int, $=Any = range $Arr {}
  for _, $=Int = range $ArrPtr {}
  for $=Int, $=Any = range $Str {}
  for $=Int, $=Int = range (map[int]int{$Int: $Int}) {}
  for $=Int = range $Chan { break }
  for $=Int = range counting {}
  for _, $=Any = range counting {}
  for i := $Int; i < $Int; i += 1 + $Int { mix(i) }
  if $Bool { mix(1) }
  if v := $Int; v < $Int && $Bool { mix(1) }
  switch $Int { case $Int, $Int: mix(1); case 2: mix(2); case $Int: mix(3) }
  switch $Str { case $Str: mix(1); case $Str: mix(2) }
  switch string($Bytes) { case $Str: mix(1); case $Str: mix(2) }
  switch $Pair { case $Pair: mix(1); case $Pair: mix(2) }
  switch $Any { case $Int: mix(1); case $Any: mix(2) }
  switch $Int { case $Any: mix(1); case $Int: mix(2) }
  switch { case $Bool, $Bool: mix(1); case $Bool: mix(2) }
  switch v := $Any.(type) { case int: mix(v + $Int); default: showAny(v) }
  defer show#($#); change()
  defer func(a #, b int) { show#(a); mix(b) }($#, $Int); change()
  defer boxes($#, $Int); change()
  defer total($Int, $Int); defer boxes(two($Int, $Int))
  defer $Pair.keep($Int); change()
  defer $PairPtr.keep($Int); change()
  defer $&Pair.add($Int); change()
  defer $Closer.keep($Int); change()
  defer nilShape.keep($Int); change()
  defer $Summer.keep($Int); change()
  defer nilFunc($Int); change()
  defer [2]func(int){mix, globalPair.keep}[$Int & 1]($Int); change()
  defer copy($Ints, $Ints); change()
  defer delete($Map, $Int); change()
  done := make(chan bool); go signal($Int, $Int, done); <-done
  delete($Map, $Int)
  delete($PairMap, $Pair)
  delete($AnyMap, $Int)
  delete($StrMap, string($Bytes))
  copy($Ints, $Ints)
  copy($Bytes, $Str)
  clear($Ints)
  panic($Int)
  print(" ", $Int, $Bool, $Int)
  mix($Int + $Int*4 + $Int*16)
`
  .trim()
  .split(/\n\s*/);

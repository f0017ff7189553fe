/** Memory that is reached under a second type, through a helper package, or written by reflection. */
import { integer, safeInt, small } from "./expressions.js";
import type { Statement } from "./program.js";
import { elementOf, isIntegerSlice, type Scope } from "./scope.js";

/** A function of views.go.txt, in its inlined form or the other. */
export function viewer(scope: Scope, name: string): string {
  return `views.${name}${scope.random.pick(["", "Far"])}`;
}

/** Floats are left out: which NaN an operation gives is up to the compiler. */
function viewOf(scope: Scope, name: string, type: string): [type: string, view: string] {
  const start = `${name}[:min(len(${name}), 10)]`;
  return scope.oneOf<[string, string]>(
    () => ["[]uint8", `${viewer(scope, "BytesOf")}(${start})`],
    () => type === "[]int" && ["[]int32", `${viewer(scope, "Words")}(${start})`],
    () => type === "[]int32" && ["[]uint16", `${viewer(scope, "Halves")}(${start})`],
  );
}

/** Reads one view on both sides of a write to the other. */
function readWriteRead(scope: Scope, name: string, type: string): Statement {
  const [viewType, view] = viewOf(scope, name, type);
  const sides = [
    [name, type],
    ["view", viewType],
  ];
  const [[read], [written, writtenType]] = scope.random.chance(0.5) ? sides : sides.toReversed();
  const write = `${written}[0] += ${integer(scope, elementOf(writtenType), 1, true)} | 1`;
  const work = scope.random.pick([
    `before := ${read}[0]; ${write}; Show(before); Show(${read}[0])`,
    `total := 0; for range 5 { total += int(${read}[0]); ${write} }; Show(total)`,
    `${read}[0] = 1; ${write}; Show(${read}[0])`,
    `for i := range min(len(${read}), len(${written})) { ${written}[i] += ${elementOf(writtenType)}(${read}[i]) }`,
  ]);
  return { line: `if view := ${view}; len(view) > 0 { ${work} }` };
}

export function cast(scope: Scope): Statement {
  const { random } = scope;
  const slice = scope.find(({ type }) => isIntegerSlice(type));
  const word = scope.writable((type) => type === "int")?.name;
  const array = scope.ofType("*[8]int32")?.name;
  const record = scope.ofType("*@record")?.name;
  const bytes = scope.ofType("[]uint8")?.name;
  return scope.oneOf<Statement>(
    () => slice && scope.define(...viewOf(scope, slice.name, slice.type)),
    () => slice && readWriteRead(scope, slice.name, slice.type),
    () => slice && readWriteRead(scope, slice.name, slice.type),
    () =>
      slice && {
        line: `if len(${slice.name}) > 0 { before, after := ${viewer(scope, "NewBoth")}(${slice.name}).Put(${integer(scope, elementOf(slice.type), 1, true)}); Show(before); Show(after) }`,
      },
    () => !!word && scope.define("[]int32", `${viewer(scope, "LowWord")}(&${word})`),
    () =>
      !!word && { line: `*${viewer(scope, "Cast")}[uint64](&${word}) ^= ${small(scope)} << 60` },
    () => !!array && { line: `*${viewer(scope, "IntAt")}(${array}, ${safeInt(scope)}) -= 9` },
    () =>
      !!record &&
      scope.define("*int", `${viewer(scope, "FieldAt")}[int](${record}, ${random.pick([0, 8])})`),
    () => !!bytes && scope.define("string", `${viewer(scope, "Frozen")}(bytes.Clone(${bytes}))`),
    () => ({
      line: `{ f := float64(${safeInt(scope)}); b := ${viewer(scope, "Cast")}[uint64](&f); Show(*b); f += 0.5; Show(*b); *b ^= 1 << 63; ShowSlice([]float64{f}) }`,
    }),
  );
}

/** A field of `*pointer` that can be set although it is not exported. */
export function exposed(pointer: string, field: string): string {
  const original = `reflect.ValueOf(${pointer}).Elem().FieldByName("${field}")`;
  return `f := ${original}; f = reflect.NewAt(f.Type(), f.Addr().UnsafePointer()).Elem()`;
}

export function reflection(scope: Scope): Statement {
  const { random } = scope;
  const amount = `int64(${safeInt(scope)})`;
  const word = scope.writable((type) => type === "int")?.name;
  const pointer = scope.ofType("*int")?.name;
  const [bytes, text] = ["[]uint8", "string"].map((type) => scope.ofType(type)?.name);
  const slice = scope.writable(isIntegerSlice);
  const record = scope.ofType("*@record")?.name;
  const table = scope.ofType("map[string]int")?.name;
  const array = scope.writable((type) => type === "[8]int32")?.name;
  const line = scope.oneOf(
    () => word && `reflect.ValueOf(&${word}).Elem().SetInt(${amount})`,
    () => pointer && `reflect.ValueOf(${pointer}).Elem().Set(reflect.ValueOf(${safeInt(scope)}))`,
    () => bytes && text && `reflect.Copy(reflect.ValueOf(${bytes}), reflect.ValueOf(${text}))`,
    () =>
      bytes &&
      `if s := string(${bytes}); s != "" { reflect.ValueOf(${bytes}).Bytes()[0]++; ShowString(s) }`,
    () => slice && `reflect.ValueOf(&${slice.name}).Elem().SetLen(len(${slice.name}) / 2)`,
    () => slice && `if len(${slice.name}) > 1 { reflect.Swapper(${slice.name})(0, 1) }`,
    () =>
      slice && `if len(${slice.name}) > 0 { reflect.ValueOf(${slice.name}).Index(0).SetZero() }`,
    () => array && `reflect.ValueOf(&${array}).Elem().Index(${random.below(8)}).SetInt(${amount})`,
    () =>
      table &&
      text &&
      `reflect.ValueOf(${table}).SetMapIndex(reflect.ValueOf(${text}), reflect.ValueOf(7))`,
    () => record && `reflect.ValueOf(${record}).Elem().Set(reflect.ValueOf(@record{count: -1}))`,
    () =>
      record &&
      scope.context.dialect.exposesFields &&
      `{ ${exposed(record, random.pick(["pos", "count"]))}; f.SetInt(${amount}) }`,
    () => `reflect.ValueOf(&Global).Elem().SetInt(${amount})`,
  );
  return { line };
}

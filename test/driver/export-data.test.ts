import { expect, test } from "vitest";
import { parseFile } from "../../src/syntax/parse.js";
import { checkPackage } from "../../src/types/check.js";
import { Importer } from "../../src/types/export/read.js";
import { writeExportData } from "../../src/types/export/write.js";
import type { FuncSymbol, Named, Signature } from "../../src/types/model.js";
import { errorType } from "../../src/types/universe.js";

const sources = {
  a: `package a
    const Big, Third, Bytes = 1 << 100, 1.0 / 3, "\\xff\\x00"
    type List[T any] struct{ next *List[T]; value T }
    func (l *List[T]) First() T { return l.value }
    type Node struct{ Next *Node }
    func Small(x int) int { return x }
    func Large() error { return nil }`,
  b: `package b
    import "a"
    var Root a.Node
    var Numbers a.List[int]`,
};

function exportAll() {
  const data = new Map<string, Buffer>();
  const opened: string[] = [];
  const newImporter = () => new Importer((path) => (opened.push(path), data.get(path)!));
  for (const [path, text] of Object.entries(sources)) {
    const importer = newImporter();
    const { file } = parseFile({ name: path, absolutePath: `/${path}.go` }, Buffer.from(text));
    const importPackage = (imported: string) => importer.packageAt(imported);
    const { checked, errors } = checkPackage([file], {
      path,
      isEmbedded: false,
      allowsForeignFunctions: false,
      importPackage,
    });
    expect(errors).toEqual([]);
    const exportedBodies = new Set([checked.pkg.lookup("Small") as FuncSymbol]);
    const summaries = new Map([[`${path}.Large`, { leaks: [1, 2] }]]);
    data.set(path, writeExportData(checked, { exportedBodies, summaries }, importer.origins));
  }
  opened.length = 0;
  return { importer: newImporter(), opened, data };
}

test("objects of other packages and of the universe keep their identity", () => {
  const { importer } = exportAll();
  const [a, b] = [importer.packageAt("a"), importer.packageAt("b")];
  expect(b.lookup("Root")!.type).toBe(a.lookup("Node")!.type);
  expect((b.lookup("Numbers")!.type as Named).origin).toBe(a.lookup("List")!.type);
  expect((a.lookup("Large")!.type as Signature).results[0].type).toBe(errorType);
  expect(a.lookup("Node")!.pkg).toBe(a);
});

test("constants, positions and summaries survive", () => {
  const a = exportAll().importer.packageAt("a");
  expect(a.lookup("Big")).toMatchObject({
    value: { value: 1n << 100n },
    pos: { line: 2, column: 11 },
  });
  expect(a.lookup("Third")).toMatchObject({ value: { numerator: 1n, denominator: 3n } });
  expect(a.lookup("Bytes")).toMatchObject({ value: { value: "\xff\x00" } });
  expect([a.summaryOf("a.Large"), a.summaryOf("a.Other")]).toEqual([{ leaks: [1, 2] }, undefined]);
});

test("generic and chosen bodies are carried, and refer to their own parameters", () => {
  const a = exportAll().importer.packageAt("a");
  const small = a.lookup("Small") as FuncSymbol;
  const [statement] = a.declarationOf(small)!.body!.statements;
  const returned =
    statement.kind === "return" &&
    statement.values[0].kind === "name" &&
    statement.values[0].symbol;
  expect(returned).toBe((small.type as Signature).params[0]);
  expect(a.declarationOf((a.lookup("List")!.type as Named).methods[0])!.name.name).toBe("First");
  expect(a.declarationOf(a.lookup("Large") as FuncSymbol)).toBeUndefined();
});

test("a package is read only when something in it is needed", () => {
  const { importer, opened } = exportAll();
  expect(importer.packageAt("b").names()).toEqual(["Root", "Numbers"]);
  expect(opened).toEqual(["b"]);
});

test("the same source gives the same bytes", () => {
  expect(exportAll().data).toEqual(exportAll().data);
});

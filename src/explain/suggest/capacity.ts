/** A capacity for a slice or map that a loop fills. */
import type { Call, Index } from "../../syntax/ast.js";
import { formatType } from "../../types/format.js";
import type { Suggestion } from "../finding.js";
import {
  makingOf,
  mapFilling,
  sizeFor,
  sizesOf,
  sliceFilling,
  type Filling,
  type Making,
} from "./filling.js";
import { exitsOf } from "./loops.js";
import { integerOf, isOfKind, localOf } from "./meaning.js";
import type { Outline } from "./outline.js";

/** A loop that ends by returning has usually failed, so only other exits make the size unknown. */
function addsInEveryTurn(outline: Outline, { loop, leastPerTurn, perTurn }: Filling): boolean {
  return leastPerTurn >= perTurn && exitsOf(outline, loop).every(({ kind }) => kind === "return");
}

/** The new `make` stands right before the loop, where the count is surely safe to read. */
function remake(outline: Outline, filling: Filling, making: Making, sizes: string): Suggestion {
  const { target, statement, origin, between } = filling;
  const { typeExpr, value = typeExpr, declares } = making;
  const text = `${outline.textOf(target)} ${declares ? ":=" : "="} make(${outline.textOf(typeExpr)}, ${sizes})`;
  // A return on the way could show an assignment to a result or field.
  const isMoved = origin && (declares || between.length === 0);
  const removal = isMoved ? [outline.remove(origin, outline.end(value))] : [];
  return {
    text: `${text} before the loop`,
    edits: [...removal, outline.insertBefore(statement, text)],
    brings: ["allocation", "fallback"],
  };
}

/** For a named result that nothing mentions before a loop at the top of the function. */
function resultMaking(outline: Outline, { target, statement }: Filling): Making | undefined {
  const { decl } = outline;
  const variable = localOf(target);
  if (decl.kind !== "func" || outline.parentOf(statement) !== decl.body) return undefined;
  const result = decl.signature.results.find(({ name }) => variable && name?.symbol === variable);
  return result && { typeExpr: result.typeExpr, declares: false };
}

/** For a slice that may have items already. A new import could not be tried without a build. */
function grow(outline: Outline, filling: Filling): Suggestion | undefined {
  const { target, statement } = filling;
  const { decl, file } = outline;
  if (decl.kind !== "func" || !target.type) return undefined;
  const [name, size] = [outline.textOf(target), sizeFor(filling)];
  const hasSlices = file.imports.some(
    ({ path, localName }) => path.decoded === "slices" && !localName,
  );
  const type = formatType(target.type, decl.name.symbol?.pkg);
  const usual = `slices.Grow(${name}, ${size})`;
  const text = `${name} = ${hasSlices ? usual : `append(${name}, make(${type}, ${size})...)[:len(${name})]`}`;
  return {
    text: `${text} before the loop${hasSlices ? "" : ", as slices.Grow would do"}`,
    changes: localOf(target) ? undefined : `${name} is read and set even for a loop of no turns`,
    edits: [outline.insertBefore(statement, text)],
    brings: ["allocation", "fallback", "bounds-check"],
  };
}

export function suggestSliceCapacity(outline: Outline, append: Call): Suggestion | undefined {
  const filling = sliceFilling(outline, append);
  if (!filling || !addsInEveryTurn(outline, filling)) return undefined;
  const making = filling.origin ? makingOf(filling) : resultMaking(outline, filling);
  // A size that is written out is its author's own estimate.
  if (sizesOf(making).some((size) => integerOf(size) !== 0n)) return undefined;
  if (!making || !isOfKind(making.typeExpr, "slice")) return grow(outline, filling);
  const name = outline.textOf(filling.target);
  return {
    ...remake(outline, filling, making, `0, ${sizeFor(filling)}`),
    changes: making.value ? undefined : `without any items, ${name} is empty instead of nil`,
  };
}

export function suggestMapSize(outline: Outline, store: Index): Suggestion | undefined {
  const filling = mapFilling(outline, store);
  if (!filling || !addsInEveryTurn(outline, filling)) return undefined;
  const making = makingOf(filling);
  if (!making?.value || sizesOf(making).length > 0) return undefined;
  const { loop, counter, target } = filling;
  const variable = localOf(target);
  const key = localOf(store.indices[0]);
  const rangeKey = loop.kind === "range" ? localOf(loop.targets.at(0)) : counter;
  // A loop that also reads the map counts or groups, and so expects its keys to repeat.
  if (!variable || outline.mentionsOf(variable, loop).length > filling.additions.size)
    return undefined;
  const suggestion = remake(outline, filling, making, sizeFor(filling));
  if (key && key === rangeKey) return suggestion;
  return { ...suggestion, changes: "the map is larger than it need be if many keys repeat" };
}

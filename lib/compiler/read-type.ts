import type TS from 'typescript';
import type { PropertyHint, ValueHint } from '../hints/format';
import { compact } from '../model/json';
import { readDocs, textsOf, withDocs } from './doc-comments';
import type { Extraction } from './extraction';
import { isBehaviour } from './members';
import { readClassUse } from './read-class-use';
import { mentions, readObject } from './read-object';
import { isAbsent, literalValue, partsOf, readUnion } from './read-union';
import { Deferred, entered, unknown, type ReadType, type Trail } from './trail';
import { nameOfType, objectFlagsOf, ownArguments } from './type-names';
import { elementNode, spellingOf } from './type-syntax';

const ANY: ValueHint = { type: 'any' };

const BUILT_INS = new Map<string, ValueHint>([
  ['Date', { type: 'instant' }],
  ['Uint8Array', { type: 'bytes' }],
  ['Buffer', { type: 'bytes' }],
  ['URL', { type: 'string', format: 'uri' }],
  ['String', { type: 'string' }],
  ['Number', { type: 'number' }],
  ['Boolean', { type: 'boolean' }],
  ['Object', { type: 'object' }],
]);

const COLLECTIONS = new Map<string, 'array' | 'set' | 'map' | 'promise'>([
  ['Array', 'array'],
  ['ReadonlyArray', 'array'],
  ['Iterable', 'array'],
  ['Set', 'set'],
  ['ReadonlySet', 'set'],
  ['Map', 'map'],
  ['ReadonlyMap', 'map'],
  ['Promise', 'promise'],
  ['PromiseLike', 'promise'],
]);

function builtInName(type: TS.Type, { project }: Extraction): string {
  const isBuiltIn = type.symbol?.declarations?.some((node) => project.isPlatform(node.getSourceFile()));
  return isBuiltIn ? type.symbol.name : '';
}

function isClassType(type: TS.Type, extraction: Extraction): boolean {
  const { ts } = extraction;
  const isInstance = objectFlagsOf(type, extraction) & (ts.ObjectFlags.Class | ts.ObjectFlags.Reference);
  const isClass = isInstance && type.symbol?.flags & ts.SymbolFlags.Class;
  return !!isClass && !builtInName(type, extraction) && !carrierOf(type, extraction);
}

function templatePattern({ texts, types }: TS.TemplateLiteralType, { ts }: Extraction): string {
  const hole = (type: TS.Type | undefined) => {
    if (!type) return '';
    if (type.flags & ts.TypeFlags.Number) return '[+-]?(?:[0-9]+\\.?[0-9]*|\\.[0-9]+)(?:[eE][+-]?[0-9]+)?';
    return type.flags & ts.TypeFlags.BigInt ? '-?[0-9]+' : '[\\s\\S]*';
  };
  return `^${texts.map((text, index) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&') + hole(types[index])).join('')}$`;
}

function readPrimitive(type: TS.Type, trail: Trail, extraction: Extraction): ValueHint | undefined {
  const { TypeFlags: Flags } = extraction.ts;
  const { flags } = type;
  if (flags & Flags.Any && (type as { intrinsicName?: string }).intrinsicName !== 'any') {
    const cause =
      'its type cannot be resolved: a package or a declaration is missing, or an alias is circular or too deep.';
    extraction.warn(trail.at, `${cause} Run tsc to see which.`);
    return unknown(
      `When the hints were written, ${cause.replace('cannot', 'could not')}`,
      'Mend that, and write them again.',
    );
  }
  if (flags & (Flags.Any | Flags.Unknown)) return ANY;
  if (flags & Flags.TemplateLiteral)
    return { type: 'string', pattern: templatePattern(type as TS.TemplateLiteralType, extraction) };
  if (flags & Flags.StringLike) return { type: 'string' };
  if (flags & Flags.NumberLike) return { type: 'number' };
  if (flags & Flags.BigIntLike) return { type: 'bigint' };
  if (flags & Flags.Null) return { type: 'null' };
  if (flags & Flags.NonPrimitive) return { type: 'object' };
  if (flags & Flags.Instantiable) throw new Deferred();
  return undefined;
}

function readTuple(
  type: TS.TupleTypeReference,
  node: TS.TypeNode | undefined,
  trail: Trail,
  extraction: Extraction,
): ValueHint {
  const { ts } = extraction;
  const { elementFlags, fixedLength } = type.target;
  if (elementFlags.some((flags) => flags & ts.ElementFlags.Variadic)) throw new Deferred();
  const nodes =
    node && ts.isTupleTypeNode(node) && node.elements.length === elementFlags.length ? node.elements : [];
  const elements = ownArguments(type, extraction).map((element, index): PropertyHint => {
    const spelt = index < fixedLength ? nodes[index] : undefined;
    const inner =
      spelt && (ts.isNamedTupleMember(spelt) || ts.isOptionalTypeNode(spelt)) ? spelt.type : spelt;
    const optional = (elementFlags[index] ?? 0) & ts.ElementFlags.Optional ? true : undefined;
    return compact({ ...(readType(element, inner, trail, extraction) ?? { type: 'null' }), optional });
  });
  // JSON Schema has no word for the elements after a rest, so they join it.
  const rest = elements.slice(fixedLength);
  return compact({
    tuple: elements.slice(0, fixedLength),
    items: rest.length > 1 ? { anyOf: rest } : rest[0],
  });
}

function readCollection(type: TS.Type, node: TS.TypeNode | undefined, trail: Trail, extraction: Extraction) {
  const kind = COLLECTIONS.get(builtInName(type, extraction));
  const [first, second] = ownArguments(type, extraction) as [TS.Type, TS.Type];
  const read = (part: TS.Type) => readType(part, elementNode(node, part, extraction), trail, extraction);
  if (kind === 'promise') return read(first);
  // `tags = []` is a list of never, by which nobody means that it stays empty.
  const items = first.flags & extraction.ts.TypeFlags.Never ? ANY : read(kind === 'map' ? second : first);
  const keys = kind === 'map' && !(first.flags & extraction.ts.TypeFlags.String) ? read(first) : undefined;
  return items && compact<ValueHint>({ type: kind, items, keys });
}

/** What gives a type its form: the primitive of a branded type, or the array that an interface extends. */
function carrierOf(type: TS.Type, extraction: Extraction): TS.Type | undefined {
  const { ts, checker } = extraction;
  const isCarrier = (part: TS.Type) =>
    (part.flags &
      (ts.TypeFlags.Object | ts.TypeFlags.InstantiableNonPrimitive | ts.TypeFlags.NonPrimitive)) ===
      0 ||
    checker.isTupleType(part) ||
    BUILT_INS.has(builtInName(part, extraction)) ||
    COLLECTIONS.has(builtInName(part, extraction));
  if (type.isIntersection()) {
    const solid = type.types.filter(
      (part) =>
        !(part.flags & ts.TypeFlags.Object) ||
        part.getProperties().length + checker.getIndexInfosOfType(part).length > 0 ||
        objectFlagsOf(part, extraction) & ts.ObjectFlags.Mapped,
    );
    return type.types.find(isCarrier) ?? (solid.length === 1 ? solid[0] : undefined);
  }
  const isPlain =
    type.isClassOrInterface() && ownArguments(type, extraction).length === 0 && !isCarrier(type);
  return isPlain ? checker.getBaseTypes(type).find(isCarrier) : undefined;
}

function readStructure(type: TS.Type, node: TS.TypeNode | undefined, trail: Trail, extraction: Extraction) {
  const { ts, checker } = extraction;
  if (type.isUnion()) return readUnion(type, node, trail, extraction, readType);
  const carrier = carrierOf(type, extraction);
  if (carrier) return readType(carrier, undefined, trail, extraction);
  if (type.isIntersection() && type.types.some(({ flags }) => flags & ts.TypeFlags.Instantiable))
    throw new Deferred();
  if (checker.isTupleType(type)) return readTuple(type as TS.TupleTypeReference, node, trail, extraction);

  const builtIn = builtInName(type, extraction);
  if (BUILT_INS.has(builtIn)) return BUILT_INS.get(builtIn);
  if (COLLECTIONS.has(builtIn)) return readCollection(type, node, trail, extraction);
  if (builtIn === 'Function' || type.getCallSignatures().length + type.getConstructSignatures().length > 0)
    return undefined;
  if (isBehaviour(type, extraction))
    return unknown(`${type.symbol.name} has methods, so it has no form in JSON.`);
  const isEmpty = !type.symbol?.members?.size && objectFlagsOf(type, extraction) & ts.ObjectFlags.Anonymous;
  if (
    isEmpty &&
    type.getProperties().length === 0 &&
    !(objectFlagsOf(type, extraction) & ts.ObjectFlags.Mapped)
  )
    return BUILT_INS.get('Object');
  return readObject(type, node, trail, extraction, readType);
}

function readParameter(type: TS.Type, trail: Trail, extraction: Extraction): ValueHint | undefined {
  const index = trail.typeParameters.indexOf(type);
  if (index >= 0) return { typeParameter: index };
  // That of a function, or `this`.
  const constraint = extraction.checker.getBaseConstraintOfType(type);
  return constraint && constraint !== type ? readType(constraint, undefined, trail, extraction) : ANY;
}

function readBare(type: TS.Type, node: TS.TypeNode | undefined, trail: Trail, extraction: Extraction) {
  const { ts, types } = extraction;
  if (type.flags & ts.TypeFlags.TypeParameter) return readParameter(type, trail, extraction);
  if (literalValue(type, extraction) !== undefined || type.flags & ts.TypeFlags.Enum)
    return readUnion(type, undefined, trail, extraction, readType);
  if (!(type.flags & ts.TypeFlags.StructuredType)) return readPrimitive(type, trail, extraction);

  // A class is never inside itself, because it is only mentioned.
  if (isClassType(type, extraction)) return readClassUse(type, entered(trail, type), extraction, readType);
  const known = types.get(type);
  if (known) return { ref: known.key };
  // A type that contains itself gets a name, by choice that of an alias on the way round.
  if (trail.open.filter((outer) => outer === type).length > (type.aliasSymbol ? 0 : 1)) {
    if (mentions(type, trail.typeParameters, extraction)) throw new Deferred();
    return { ref: extraction.name(type, nameOfType(type, extraction)).key };
  }
  const value = readStructure(type, node, entered(trail, type), extraction);
  const named = types.get(type);
  if (!named || value?.ref === named.key) return value;
  named.hint = {
    ...named.hint,
    ...textsOf(readDocs(type.aliasSymbol?.declarations?.[0], extraction)),
    ...value,
  };
  return { ref: named.key };
}

export const readType: ReadType = (actual, given, trail, extraction) => {
  const { checker } = extraction;
  // A declaration's node does not spell the type that a generic or a mapped type has made of it.
  const declared = given && checker.getTypeFromTypeNode(given);
  const present = (type: TS.Type) => partsOf(type).filter((part) => !isAbsent(part, extraction));
  const isSpelt = declared && (declared === actual || isSameList(present(declared), present(actual)));
  const { node, docs } = given && isSpelt ? spellingOf(given, extraction) : { node: undefined, docs: {} };

  let value: ValueHint | undefined;
  try {
    value = readBare(isSpelt ? declared : actual, node, trail, extraction);
  } catch (error) {
    if (!(error instanceof Deferred) || trail.typeParameters.length > 0) throw error;
    return unknown('Its type depends on a type parameter that nothing binds.');
  }
  // A named type carries its own comment, and an alias does not decide a property's presence.
  const { ignore, default: _, readOnly, writeOnly, ...stated } = docs;
  return value && value.ref === undefined ? withDocs(value, stated) : value;
};

function isSameList(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}

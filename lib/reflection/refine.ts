import type { JsonPrimitive } from '../model/json';
import type { Direction, EnumMember } from '../model/types';
import { extendsClass } from './classes';
import type { Shape } from './shapes';

type Kind = Shape['kind'];

/** The kinds that say more than a wider one. A weaker source may narrow a stronger one's kind to these. */
const NARROWER: Partial<Record<Kind, readonly Kind[]>> = {
  number: ['integer'],
  string: ['date', 'time'],
  array: ['set', 'tuple'],
  object: ['instant', 'class', 'map', 'record', 'subtypes', 'union', 'parameter', 'described'],
  record: ['class'],
  class: ['subtypes'],
};

/** Pairs that have the same form in JSON, so neither contradicts the other. */
const ALIKE = new Set(['string instant', 'string bytes', 'time instant', 'bytes array', 'decimal bigint']);

/** Kinds that stand for a whole type, which no other source can be compared with. */
const OPAQUE: readonly Kind[] = ['any', 'union', 'parameter', 'described'];

/** Kinds that have nothing to compare but their name. */
const BARE: readonly Kind[] = ['string', 'number', 'integer', 'boolean', 'array'];

const HOLDS: Partial<Record<Kind, (value: JsonPrimitive) => boolean>> = {
  string: (value) => typeof value === 'string',
  number: (value) => typeof value === 'number',
  integer: Number.isInteger,
  boolean: (value) => typeof value === 'boolean',
};

type Listed = Extract<Shape, { kind: 'enum' | 'const' }>;

const isListed = (shape: Shape): shape is Listed => shape.kind === 'enum' || shape.kind === 'const';

function keepMembers(listed: Listed, members: readonly EnumMember[]): Shape | undefined {
  if (!members.some(({ value }) => value !== null)) return undefined;
  return listed.kind === 'const' ? listed : { kind: 'enum', members, sources: listed.sources };
}

function refineListed(strong: Shape, weak: Shape, bothHold: boolean): Shape | undefined {
  if (isListed(strong) && isListed(weak)) {
    const others = new Map(weak.members.map((member) => [member.value, member]));
    const shared = strong.members.filter(({ value }) => others.has(value) || value === null);
    const members = shared.map((member) => (member.name === undefined && others.get(member.value)) || member);
    if (strong.kind === 'const' || weak.kind === 'const')
      return keepMembers(strong.kind === 'const' ? strong : weak, members);
    return keepMembers({ kind: 'enum', members, sources: [...strong.sources, ...weak.sources] }, members);
  }
  const [listed, other] = (isListed(strong) ? [strong, weak] : [weak, strong]) as [Listed, Shape];
  const holds = HOLDS[other.kind];
  const fitting = keepMembers(
    listed,
    listed.members.filter(({ value }) => value === null || holds?.(value)),
  );
  // A mixed enum keeps both kinds of value, whatever the compiler or Swagger made of it.
  return fitting && listed === strong && !bothHold ? strong : fitting;
}

function refineExactNumber(strong: Shape, weak: Shape, io: Direction): Shape | undefined {
  const isScalar = (shape: Shape) => ['string', 'number', 'integer'].includes(shape.kind);
  if (strong.kind === 'bigint' || strong.kind === 'decimal') {
    if (strong.kind === weak.kind) return { ...strong, native: strong.native ?? weak.native };
    return isScalar(weak) ? strong : undefined;
  }
  if ((weak.kind !== 'bigint' && weak.kind !== 'decimal') || !isScalar(strong)) return undefined;
  if (strong.kind === 'string') return weak.native ? { ...weak, encoding: 'string' } : strong;
  // The validator takes numbers, but a driver may give the same column back as text.
  if (io === 'output' && weak.encoding !== 'number') return { ...weak, encoding: 'either' };
  return strong.kind === 'integer' && !weak.native ? strong : { ...weak, encoding: 'number' };
}

/** The shape that two sources agree on; undefined when they contradict each other. `bothHold`: they rank alike. */
export function refine(strong: Shape, weak: Shape, io: Direction, bothHold = false): Shape | undefined {
  if (strong.kind === weak.kind && BARE.includes(strong.kind)) return strong;
  if (NARROWER[strong.kind]?.includes(weak.kind)) return weak;
  if (
    NARROWER[weak.kind]?.includes(strong.kind) ||
    OPAQUE.includes(strong.kind) ||
    OPAQUE.includes(weak.kind)
  )
    return strong;
  if (isListed(strong) || isListed(weak)) return refineListed(strong, weak, bothHold);
  if (strong.kind === 'class' && weak.kind === 'class') {
    if (extendsClass(weak.class, strong.class)) return weak;
    return strong.class === weak.class || extendsClass(strong.class, weak.class) ? strong : undefined;
  }
  // A date column comes back as text even when the class declares a Date; a validator does want a Date.
  if (strong.kind === 'instant' && weak.kind === 'date')
    return io === 'input' ? strong : { kind: 'date', native: true };
  if (strong.kind === 'date' && weak.kind === 'instant')
    return strong.encoding ? strong : { kind: 'date', native: true };
  if (ALIKE.has(`${strong.kind} ${weak.kind}`) || ALIKE.has(`${weak.kind} ${strong.kind}`)) return strong;
  return refineExactNumber(strong, weak, io) ?? (strong.kind === weak.kind ? strong : undefined);
}

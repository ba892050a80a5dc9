import type { Problem } from '../model/diagnostics';
import type { Claim } from './adapter';
import type { ValueFacts } from './facts';
import { HINTS_SOURCE, isDeliberate } from './gather';
import { refine } from './refine';
import type { Scope, Session } from './session';
import { describeShape, readShape, type Reading, type Shape } from './shapes';

type ValueClaim = Claim<ValueFacts>;

export interface Settled {
  /** Undefined when no source knows. */
  readonly shape?: Shape;
  /** What holds for the value itself. */
  readonly claims: readonly ValueClaim[];
  /** What holds for its elements, if it is a collection. */
  readonly items: readonly ValueClaim[];
  readonly unknown?: Omit<Problem, 'code'>;
}

type Read = ValueClaim & { readonly reading: Reading };

const COLLECTIONS: readonly Shape['kind'][] = ['array', 'set', 'map', 'tuple'];

/** Declared types that leave open how a value is stored, as `string` does for a decimal column. */
const LOOSE: readonly Shape['kind'][] = ['string', 'number', 'instant'];

/** A claim on a part of the value, as weak as the claim that holds it. */
export function partOf({ source, origin, facts }: ValueClaim, part: ValueFacts): ValueClaim {
  return { source, origin, facts: facts.weak ? { ...part, weak: true } : part };
}

function read(claim: ValueClaim, session: Session): Read {
  const reading = readShape(claim.facts);
  if (reading.provisional) session.snapshot.markProvisional();
  const { source, origin } = claim;
  return {
    source,
    origin,
    facts: reading.implied ? { ...reading.implied, ...claim.facts } : claim.facts,
    reading,
  };
}

function fold(
  claims: readonly Read[],
  session: Session,
  report?: (problem: Problem) => void,
): Shape | undefined {
  let settled: Shape | undefined;
  let by: ValueClaim | undefined;
  let fallback: Shape | undefined;
  for (const claim of claims) {
    const { shape } = claim.reading;
    if (!shape) continue;
    if (claim.facts.weak) {
      fallback = fallback ? (refine(fallback, shape, session.io) ?? fallback) : shape;
    } else if (!settled || !by) {
      [settled, by] = [shape, claim];
    } else if (
      by.source === HINTS_SOURCE &&
      LOOSE.includes(settled.kind) &&
      refine(shape, settled, session.io)
    ) {
      [settled, by] = [refine(shape, settled, session.io), claim];
    } else {
      const refined: Shape | undefined = refine(settled, shape, session.io, claim.source === by.source);
      if (!refined && !isDeliberate(by)) {
        const cause = `${by.origin} makes it ${describeShape(settled)}, but ${claim.origin} makes it ${describeShape(shape)}; the first wins.`;
        report?.({ code: 'conflict', cause, fix: 'Make them agree, or settle it with @TypeOf.' });
      }
      settled = refined ?? settled;
    }
  }
  return settled ?? fallback;
}

function itemClaims(claims: readonly ValueClaim[], isCollection: boolean): ValueClaim[] {
  const items: ValueClaim[] = [];
  for (const claim of claims) {
    const { items: stated, each, innermost } = claim.facts;
    if (stated) items.push(partOf(claim, stated));
    if (each && isCollection) items.push(partOf(claim, each));
    if (innermost && isCollection) items.push(partOf(claim, { innermost }));
  }
  return items;
}

/** Decides the outermost layer of a value's type, and which claims are about that layer. */
export function settleShape(given: readonly ValueClaim[], session: Session, scope: Scope): Settled {
  const report = (problem: Problem) => session.report(scope.place, problem);
  let claims = given.map((claim) => read(claim, session));

  const each = claims.find(({ facts }) => facts.each);
  const isIndirect = each !== undefined || claims.some(({ facts }) => facts.innermost);
  let shape = fold(claims, session, isIndirect ? undefined : report);
  if (shape?.kind === 'any' && each && !each.facts.weak) shape = undefined;
  if (!shape && claims.some(({ facts }) => facts.each ?? facts.items)) shape = { kind: 'array' };
  const isCollection =
    shape !== undefined && (COLLECTIONS.includes(shape.kind) || (shape.kind === 'object' && !!each));

  if (isIndirect && !isCollection) {
    // @ValidateNested({ each: true }) has no rule to move, and works on one object too.
    const hasRule = claims.some(({ facts }) => Object.keys(facts.each ?? {}).length > 0);
    if (each && hasRule && shape && shape.kind !== 'union') {
      const cause = `${each.origin} has each: true, but the type is ${describeShape(shape)}; the rule goes on the value itself.`;
      report({ code: 'conflict', cause, fix: 'Remove each, or declare an array.' });
    }
    claims = claims.flatMap((claim) => {
      const inner =
        shape?.kind === 'union' ? claim.facts.innermost : (claim.facts.each ?? claim.facts.innermost);
      return inner ? [claim, read(partOf(claim, inner), session)] : [claim];
    });
  }
  if (isIndirect) shape = fold(claims, session, report) ?? shape;

  const failed = claims.find(({ reading }) => reading.provisional);
  if (failed?.reading.unknown && shape) {
    report({
      code: 'conflict',
      cause: `${failed.origin} is not used. ${failed.reading.unknown.cause}`,
      fix: failed.reading.unknown.fix,
    });
  }
  for (const { facts } of claims) if (facts.problem) report(facts.problem);

  const unknown = shape
    ? undefined
    : claims.map(({ reading, facts }) => reading.unknown ?? facts.unknown).find(Boolean);
  return { shape, claims, items: itemClaims(claims, isCollection), unknown };
}

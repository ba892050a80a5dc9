import type { Problem } from '../model/diagnostics';
import type { Attribute, Mutable } from '../model/types';
import { allFacts, firstFact, type Claim } from './claim';
import { DEFAULT_SOURCE } from './compiler-facts';
import { documentationOf } from './documentation';
import type { PropertyFacts } from './facts';
import { isDeliberate } from './gather';
import { allows } from './presence';
import { printDefault } from './print-default';
import { resolveValue, type ValueScope } from './resolve-value';
import { addRunTime } from './run-time';
import type { Session } from './session';

type PropertyClaims = readonly Claim<PropertyFacts>[];

/** Why a property has no place in this direction, if it has none. */
export function reasonToLeaveOut(
  claims: PropertyClaims,
  session: Session,
  depth: number,
): string | undefined {
  const origin = (fact: 'ignore' | 'writeOnly' | 'readOnly') => {
    const claim = claims.find(({ facts }) => facts[fact] !== undefined);
    return claim?.facts[fact] ? claim.origin : undefined;
  };
  if (depth >= (firstFact(claims, 'maxDepth') ?? Infinity)) return 'the depth limit';
  if (session.io === 'output') return origin('ignore') ?? origin('writeOnly');
  return origin('ignore') ?? (session.options.omitReadOnly ? origin('readOnly') : undefined);
}

function isRequired(claims: PropertyClaims, session: Session, report: (problem: Problem) => void): boolean {
  const deliberate = claims.filter(isDeliberate);
  const stated = firstFact(deliberate, 'optional');
  const hasInitializer = claims.some(({ source }) => source === DEFAULT_SOURCE);
  if (session.io === 'output')
    return stated === undefined ? hasInitializer || !allows('optional', claims, 'output') : !stated;

  if (stated !== undefined) return !stated;
  if (hasInitializer || firstFact(claims, 'readOnly') || firstFact(deliberate, 'default') !== undefined)
    return false;
  // A default that a column or a document declares does not get past a validator that wants the property.
  const isFilledIn = claims.some(({ facts }) => facts.defaulted || facts.default !== undefined);
  return !(allows('optional', claims, 'input', report) ?? isFilledIn);
}

/** An initializer is what really happens, so only the user's own word comes before it. */
function defaultOf(claims: PropertyClaims): unknown {
  const stating = claims.filter(
    ({ facts, source }) => facts.default !== undefined || source === DEFAULT_SOURCE,
  );
  return (stating.find(isDeliberate) ?? stating.find(({ source }) => source === DEFAULT_SOURCE) ?? stating[0])
    ?.facts.default;
}

/** `@IsNotEmpty() name = ''` is required: its validator sees the initializer's value, and refuses it. */
function refusesInitializer(claims: PropertyClaims): boolean {
  const value = claims.find(({ source }) => source === DEFAULT_SOURCE)?.facts.default ?? null;
  if (
    value === null ||
    claims.some((claim) => isDeliberate(claim) && (claim.facts.optional ?? claim.facts.default) !== undefined)
  )
    return false;
  return (
    firstFact(claims, 'rules')?.().some((rule) => rule.isPure && !rule.accepts(value, undefined)) ?? false
  );
}

/** Filling in a documented default would turn a partial update into a reset. */
function isAdvisory(claims: PropertyClaims): boolean {
  const isReal = claims.some(
    (claim) => (isDeliberate(claim) || claim.source === DEFAULT_SOURCE) && claim.facts.default !== undefined,
  );
  return !isReal && claims.some(({ facts }) => facts.optional === true || facts.readOnly === true);
}

/** The one merge step for a property or a parameter; undefined when it is left out. */
export function resolveAttribute(
  property: string,
  claims: PropertyClaims,
  session: Session,
  outer: ValueScope,
): Attribute | undefined {
  if (reasonToLeaveOut(claims, session, outer.depth) !== undefined) return undefined;
  const scope = firstFact(claims, 'maxDepth') === undefined ? outer : { ...outer, depth: outer.depth + 1 };
  const type = resolveValue(claims, session, scope);
  if (!type) return undefined;

  const name = firstFact(claims, 'name') ?? property;
  const isRefused = session.io === 'input' && refusesInitializer(claims);
  const required =
    isRefused || isRequired(claims, session, (problem) => session.report(scope.place, problem));
  const attribute: Mutable<Attribute> = { name, type, required, ...documentationOf(claims) };
  if (name !== property) attribute.property = property;

  const aliases = allFacts(claims, 'aliases')?.filter((alias) => alias !== name);
  if (aliases?.length) attribute.aliases = aliases;
  const writeOnly = firstFact(claims, 'writeOnly');
  const value = isRefused ? undefined : defaultOf(claims);
  // A write-only default may be a secret.
  if (value !== undefined && !writeOnly) {
    session.afterwards.push(() => {
      const json = printDefault(value, type);
      if (json !== undefined) attribute.default = json;
    });
  }
  if (value !== undefined && isAdvisory(claims)) attribute.keepsAbsent = true;
  addRunTime(attribute, claims, session, scope);
  if (firstFact(claims, 'readOnly')) attribute.readOnly = true;
  if (writeOnly) attribute.writeOnly = true;
  return attribute;
}

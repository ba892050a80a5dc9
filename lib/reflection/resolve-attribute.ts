import type { Problem } from '../model/diagnostics';
import type { Attribute, Mutable } from '../model/types';
import { About, allFacts, anyAbout, firstClaim, firstFact, type Claim } from './claim';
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

const NONE: PropertyClaims = [];

function originOf(fact: 'ignore' | 'writeOnly' | 'readOnly', claims: PropertyClaims): string | undefined {
  const claim = firstClaim(claims, fact);
  return claim?.facts[fact] ? claim.origin : undefined;
}

/** Why a property has no place in this direction, if it has none. */
export function reasonToLeaveOut(
  claims: PropertyClaims,
  session: Session,
  depth: number,
): string | undefined {
  if (depth >= (firstFact(claims, 'maxDepth') ?? Infinity)) return 'the depth limit';
  if (session.io === 'output') return originOf('ignore', claims) ?? originOf('writeOnly', claims);
  return (
    originOf('ignore', claims) ?? (session.options.omitReadOnly ? originOf('readOnly', claims) : undefined)
  );
}

const isInitializer = ({ source }: Claim<unknown>) => source === DEFAULT_SOURCE;

/** A validator that refuses an absent value does so whatever a column or a document says. */
function isDemanded(claims: PropertyClaims): boolean {
  const first = firstClaim(claims, 'optional');
  return first?.facts.optional === false && first.source === firstClaim(claims, 'rules')?.source;
}

function isRequired(claims: PropertyClaims, session: Session, report: (problem: Problem) => void): boolean {
  const deliberate = claims.filter(isDeliberate);
  const stated = firstFact(deliberate, 'optional');
  if (stated !== undefined) return !stated;
  const hasDefault = anyAbout(claims, About.default);
  const hasInitializer = hasDefault && claims.some(isInitializer);
  if (session.io === 'output') return hasInitializer || !allows('optional', claims, 'output');

  if (hasInitializer || firstFact(deliberate, 'readOnly') || firstFact(deliberate, 'default') !== undefined)
    return false;
  if (firstFact(claims, 'readOnly')) return isDemanded(claims);
  // A default that a column or a document declares does not get past a validator that wants the property.
  const isFilledIn = hasDefault && claims.some(({ facts }) => facts.defaulted || facts.default !== undefined);
  return !(allows('optional', claims, 'input', report) ?? isFilledIn);
}

/** An initializer is what really happens, so only the user's own word comes before it. */
function defaultOf(claims: PropertyClaims): unknown {
  const stating = claims.filter((claim) => claim.facts.default !== undefined || isInitializer(claim));
  return (stating.find(isDeliberate) ?? stating.find(isInitializer) ?? stating[0])?.facts.default;
}

/** `@IsNotEmpty() name = ''` is required: its validator sees the initializer's value, and refuses it. */
function refusesInitializer(claims: PropertyClaims): boolean {
  const value = claims.find(isInitializer)?.facts.default ?? null;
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
  // The rarer facts: most properties have none.
  const marks = anyAbout(claims, About.other) ? claims : NONE;
  if (reasonToLeaveOut(marks, session, outer.depth) !== undefined) return undefined;
  const scope = firstFact(marks, 'maxDepth') === undefined ? outer : { ...outer, depth: outer.depth + 1 };
  const type = resolveValue(claims, session, scope);
  if (!type) return undefined;

  const name = firstFact(claims, 'name') ?? property;
  const hasDefault = anyAbout(claims, About.default);
  const isRefused = hasDefault && session.io === 'input' && refusesInitializer(claims);
  const required =
    isRefused || isRequired(claims, session, (problem) => session.report(scope.place, problem));
  const attribute: Mutable<Attribute> = { name, type, required };
  if (anyAbout(claims, About.documentation)) Object.assign(attribute, documentationOf(claims));
  if (name !== property) attribute.property = property;

  const aliases = allFacts(marks, 'aliases')?.filter((alias) => alias !== name);
  if (aliases?.length) attribute.aliases = aliases;
  const writeOnly = firstFact(marks, 'writeOnly');
  const value = hasDefault && !isRefused ? defaultOf(claims) : undefined;
  // A write-only default may be a secret.
  if (value !== undefined && !writeOnly) {
    session.afterwards.push(() => {
      const json = printDefault(value, type);
      if (json !== undefined) attribute.default = json;
    });
  }
  if (value !== undefined && isAdvisory(claims)) attribute.keepsAbsent = true;
  addRunTime(attribute, claims, session, scope);
  if (firstFact(marks, 'readOnly')) attribute.readOnly = true;
  if (writeOnly) attribute.writeOnly = true;
  return attribute;
}

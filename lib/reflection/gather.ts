import { annotationOf, type Annotation } from '../annotations/annotation';
import { byDescriptionPrecedence } from '../annotations/matcher';
import type { Adapter, Claim } from './adapter';
import type { PropertyFacts, Statement } from './facts';
import type { Session } from './session';
import type { Metadata } from './snapshot';

interface Labels {
  readonly description?: string;
  readonly name?: string;
  readonly ignore?: boolean;
}

export interface Gathering<Facts> {
  readonly ask: (adapter: Adapter) => readonly Statement<Facts>[] | undefined;
  /** The `Reflect` metadata of the same element, nearest class first. */
  readonly metadata: readonly Metadata[];
  readonly isProperty?: boolean;
}

function metadataAnnotations(levels: readonly Metadata[]): Annotation[] {
  const annotations: Annotation[] = [];
  for (const metadata of levels) {
    for (const [key, value] of metadata) {
      const name = typeof key === 'symbol' ? key.description : key;
      if (typeof name !== 'string' || name.startsWith('design:') || name.startsWith('swagger/')) continue;
      if (!annotations.some((known) => known.qualifiedName === name))
        annotations.push(annotationOf(name, value));
    }
  }
  return annotations;
}

/** Asks every adapter about one element, and turns the annotations that the settings name into facts. */
export function gather<Facts extends Labels>(session: Session, gathering: Gathering<Facts>): Claim<Facts>[] {
  const { adapters, matcher } = session.sources;
  const claims: Claim<Facts>[] = [];
  const described: { annotation: Annotation; claim: Claim<Facts> }[] = [];
  const actedOn: Claim<Facts>[] = [];

  const matched: Annotation[] = [];
  const seenInSource: Annotation[] = [];

  const match = (source: string, annotation: Annotation) => {
    matched.push(annotation);
    const { simpleName, qualifiedName, arguments: given } = annotation;
    const claim = (facts: Labels, by = source) => ({
      source: by,
      origin: `@${simpleName}`,
      facts: facts as Facts,
    });
    const description = matcher.description(simpleName, qualifiedName, given);
    const name = matcher.name(simpleName, qualifiedName, given);
    if (description !== undefined) described.push({ annotation, claim: claim({ description }) });
    if (name !== undefined) claims.push(claim({ name }));
    if (matcher.ignores(simpleName, qualifiedName) && given.value !== false)
      claims.push(claim({ ignore: true }));
    if (!gathering.isProperty) return;
    for (const adapter of adapters) {
      const facts: PropertyFacts | undefined = adapter.ofAnnotation?.(annotation, session);
      if (facts) actedOn.push(claim(facts, adapter.name));
    }
  };

  // Descriptions in the options and in our decorators come before annotations; those of other sources after.
  let ownClaims = 0;
  for (const adapter of adapters) {
    for (const statement of gathering.ask(adapter) ?? []) {
      claims.push({ source: adapter.name, origin: statement.origin, facts: statement });
      if (statement.annotation && adapter.name === HINTS_SOURCE) seenInSource.push(statement.annotation);
      else if (statement.annotation) match(adapter.name, statement.annotation);
    }
    if (adapter.name === OWN_SOURCE) ownClaims = claims.length;
  }
  for (const annotation of metadataAnnotations(gathering.metadata)) match('Reflect metadata', annotation);
  // A library knows its own arguments best: the 'users' of @Entity('users') is no description.
  const isNew = ({ simpleName }: Annotation) => !matched.some((known) => known.simpleName === simpleName);
  for (const annotation of seenInSource.filter(isNew)) match(HINTS_SOURCE, annotation);

  if (described.length > 1) described.sort((a, b) => byDescriptionPrecedence(a.annotation, b.annotation));
  if (described.length + actedOn.length > 0)
    claims.splice(ownClaims, 0, ...actedOn, ...described.map(({ claim }) => claim));
  return claims;
}

export const OWN_SOURCE = 'reflect-schema';
export const OPTIONS_SOURCE = 'options';
export const HINTS_SOURCE = 'hints';

/** Whether the user said this to us directly, which settles a matter without a diagnostic. */
export function isDeliberate({ source }: Claim<unknown>): boolean {
  return source === OWN_SOURCE || source === OPTIONS_SOURCE;
}

import type { ClassFacts, PropertyFacts } from './facts';

/**
 * What a claim is about, as bits. Facts come in countless shapes, so reading one that is absent is slow, and
 * most are absent. Each step of the merge asks for its topic first and passes over the other claims.
 */
export const About = {
  type: 1 << 0,
  /** A type that takes more than `type` to state. */
  structure: 1 << 1,
  elements: 1 << 2,
  bounds: 1 << 3,
  documentation: 1 << 4,
  weak: 1 << 5,
  trouble: 1 << 6,
  optional: 1 << 7,
  nullable: 1 << 8,
  default: 1 << 9,
  name: 1 << 10,
  /** What only validation uses. */
  code: 1 << 11,
  other: 1 << 12,
} as const;

/** A fact that is not listed is about `other`. */
const FACTS_BY_TOPIC: Record<keyof typeof About, (keyof PropertyFacts | keyof ClassFacts)[]> = {
  type: ['type'],
  structure: [
    'const',
    'enum',
    'anyOf',
    'tuple',
    'properties',
    'typeParameter',
    'subtypes',
    'encoding',
    'native',
  ],
  elements: ['items', 'each', 'innermost'],
  bounds: [
    ...(['minimum', 'exclusiveMinimum', 'maximum', 'exclusiveMaximum', 'multipleOf'] as const),
    ...(['minLength', 'maxLength', 'minItems', 'maxItems', 'minProperties', 'maxProperties'] as const),
    ...(['pattern', 'patterns', 'format', 'uniqueItems', 'distinct', 'except', 'keywords'] as const),
    ...(['bits', 'unsigned', 'precision', 'scale', 'earliest', 'latest'] as const),
  ],
  documentation: ['title', 'description', 'examples', 'deprecated'],
  weak: ['weak'],
  trouble: ['unknown', 'problem'],
  optional: ['optional'],
  nullable: ['nullable'],
  default: ['default', 'defaulted'],
  name: ['name'],
  code: ['rules', 'transform', 'chooseClass', 'tests', 'tags', 'warns'],
  other: [],
};

const TOPICS = new Map<PropertyKey, number>([['annotation', 0]]);
for (const [topic, facts] of Object.entries(FACTS_BY_TOPIC))
  for (const fact of facts) TOPICS.set(fact, About[topic as keyof typeof About]);

const topicOf = (fact: PropertyKey) => TOPICS.get(fact) ?? About.other;

/** A statement with its adapter's name. Lists of claims run from the strongest source to the weakest. */
export class Claim<Facts> {
  readonly topics: number = 0;

  constructor(
    readonly source: string,
    readonly origin: string,
    readonly facts: Facts,
  ) {
    for (const key in facts) if (facts[key] !== undefined && key !== 'origin') this.topics |= topicOf(key);
  }

  isAbout(topics: number): boolean {
    return (this.topics & topics) !== 0;
  }

  /** Other facts from the same origin. */
  saying<Others>(facts: Others): Claim<Others> {
    return new Claim(this.source, this.origin, facts);
  }
}

export function anyAbout(claims: readonly Claim<unknown>[], topics: number): boolean {
  for (const claim of claims) if (claim.isAbout(topics)) return true;
  return false;
}

/** The strongest claim that states a fact. */
export function firstClaim<Facts>(
  claims: readonly Claim<Facts>[],
  key: keyof Facts,
): Claim<Facts> | undefined {
  if (claims.length === 0) return undefined;
  const topic = topicOf(key);
  for (const claim of claims) if (claim.isAbout(topic) && claim.facts[key] !== undefined) return claim;
  return undefined;
}

export function firstFact<Facts, K extends keyof Facts>(
  claims: readonly Claim<Facts>[],
  key: K,
): Facts[K] | undefined {
  return firstClaim(claims, key)?.facts[key];
}

/** The union of the lists that the claims give for one key. */
export function allFacts<Facts, K extends keyof Facts>(
  claims: readonly Claim<Facts>[],
  key: K,
): Facts[K] | undefined {
  if (!firstClaim(claims, key)) return undefined;
  return [...new Set(claims.flatMap(({ facts }) => facts[key] ?? []))] as Facts[K];
}

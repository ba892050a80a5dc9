import type { Annotation } from '../annotations/annotation';
import type { Class, Direction } from '../model/types';
import type { ClassFacts, MethodFacts, PropertyFacts, Statement } from './facts';

export interface ReadContext {
  readonly io: Direction;
  readonly groups: readonly string[];
  /** The class and its ancestors, nearest first. Each adapter applies its own library's inheritance. */
  lineage(type: Class): readonly Class[];
  /** `Reflect.getOwnMetadata`, watched. */
  metadata(key: unknown, target: object, member?: string): unknown;
  /**
   * Calls the probe and gives its result. A cached schema is dropped once the probe gives another value,
   * or an array with other elements. It runs on every cached call, so keep it cheap.
   */
  watch<T>(probe: () => T): T;
}

/** A method with the class that has it, or a plain function with none. */
export interface Callable {
  readonly class?: Class;
  readonly name: string;
  readonly function: object;
  /** The prototype or class that declares the method, and so holds its metadata. */
  readonly holder?: object;
}

type Statements<Facts> = readonly Statement<Facts>[] | undefined;

/** Knows one library. Within one adapter, earlier statements win. */
export interface Adapter {
  readonly name: string;
  /** The properties that the library's decorators mark, inherited ones first. Called before `ofProperty`. */
  properties?(type: Class, context: ReadContext): Iterable<string> | undefined;
  ofClass?(type: Class, context: ReadContext): Statements<ClassFacts>;
  ofProperty?(type: Class, property: string, context: ReadContext): Statements<PropertyFacts>;
  ofMethod?(method: Callable, context: ReadContext): Statements<MethodFacts>;
  ofParameter?(method: Callable, index: number, context: ReadContext): Statements<PropertyFacts>;
  /** Acts on an annotation of a property or parameter, whichever route reported it. */
  ofAnnotation?(annotation: Annotation, context: ReadContext): PropertyFacts | undefined;
}

/** A statement with its adapter's name. Lists of claims run from the strongest source to the weakest. */
export interface Claim<Facts> {
  readonly source: string;
  readonly origin: string;
  readonly facts: Facts;
}

export function firstFact<Facts, K extends keyof Facts>(
  claims: readonly Claim<Facts>[],
  key: K,
): Facts[K] | undefined {
  for (const { facts } of claims) if (facts[key] !== undefined) return facts[key];
  return undefined;
}

/** The union of the lists that the claims give for one key. */
export function allFacts<Facts, T>(
  claims: readonly Claim<Facts>[],
  pick: (facts: Facts) => readonly T[] | undefined,
): T[] | undefined {
  let all: Set<T> | undefined;
  for (const { facts } of claims) pick(facts)?.forEach((value) => (all ??= new Set()).add(value));
  return all && [...all];
}

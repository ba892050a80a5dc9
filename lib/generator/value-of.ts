import type { Description } from '../description/description';
import type { Class } from '../model/types';
import type { Generic } from '../reflection/facts';

/** What a root or a description parses to. */
export type ValueOf<S> =
  S extends Description<infer T>
    ? T
    : S extends readonly [infer Item]
      ? ValueOf<Item>[]
      : S extends Class<infer T> | Generic<infer T>
        ? Unwrapped<S, T>
        : S[keyof S];

/** `String` and its like stand for their primitives, not for the objects that they construct. */
type Unwrapped<S, T> = S extends StringConstructor
  ? string
  : S extends NumberConstructor
    ? number
    : S extends BooleanConstructor
      ? boolean
      : T;

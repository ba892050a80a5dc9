import { freezeType } from '../model/traverse';
import type { Attribute, DataType, Described, Direction, Named } from '../model/types';

declare const described: unique symbol;

/** A Baleen data description: the one model that every reader gives and every writer takes. */
export class Description<T = unknown> implements Described {
  declare readonly [described]?: T;
  readonly #resolve: (io: Direction) => DataType;
  readonly #types: Partial<Record<Direction, DataType>> = {};

  constructor(
    resolve: (io: Direction) => DataType,
    readonly io: Direction = 'input',
  ) {
    this.#resolve = resolve;
  }

  typeFor(io: Direction): DataType {
    return (this.#types[io] ??= freezeType(this.#resolve(io)));
  }

  get type(): DataType {
    return this.typeFor(this.io);
  }

  get name(): string | undefined {
    return (this.type as Named).name;
  }

  get namespace(): string | undefined {
    return (this.type as Named).namespace;
  }

  /** Markdown. */
  get description(): string | undefined {
    return this.type.description;
  }

  /** Empty unless the type is a record. */
  get attributes(): readonly Attribute[] {
    return this.type.kind === 'record' ? this.type.attributes : [];
  }
}

import type { DiagnosticHandler, Place } from '../model/diagnostics';
import { Losses, placeOf } from '../model/losses';
import { isNamed, UniqueNames } from '../model/names';
import type { TypeMapper } from '../model/type-mapper';
import type { Attribute, DataType, Direction, RecordType } from '../model/types';
import type { XsdType } from './nodes';
import { xmlName } from './xml-names';

export interface XsdOptions {
  /** @default that of the description */
  io?: Direction;
  /** The namespace of every element. @default none */
  targetNamespace?: string;
  /** @default the name of the type, or `root` */
  rootElement?: string;
  /** Which properties are XML attributes; `true` takes all whose value is text. @default false */
  attributes?: boolean | ((attribute: Attribute, record: RecordType) => boolean);
  typeMapper?: TypeMapper<XsdType>;
  /** @default a console warning, once for each class */
  onDiagnostic?: DiagnosticHandler;
}

/** The state of writing one schema. */
export class XsdContext {
  readonly losses = new Losses('XSD');
  /** Types that were referred to, in order. The writer drains it as it grows. */
  readonly definitions = new Map<DataType, { name: string; place: Place }>();
  /** Unnamed types that are being written in place; meeting one again is a cycle. */
  readonly open = new Set<DataType>();
  readonly constraintNames = new UniqueNames();
  readonly #names = new UniqueNames();

  constructor(readonly options: XsdOptions) {}

  qualify(name: string): string {
    return this.options.targetNamespace ? `tns:${name}` : name;
  }

  refer(type: DataType): string {
    let definition = this.definitions.get(type);
    if (!definition) {
      const name = this.#names.take(isNamed(type) ? xmlName(type.name) : 'Anonymous');
      this.definitions.set(
        type,
        (definition = { name, place: isNamed(type) ? placeOf(type) : this.losses.place }),
      );
    }
    return this.qualify(definition.name);
  }
}

import type { Attribute, DataType, Named, RecordType, TaggedUnionType, UnionType } from '../../model/types';
import { choiceNames, xmlName, xmlNamesOf } from '../../xsd/xml-names';
import { looseName } from '../shapes';

/** The names by which a type goes, with those of the references to it. */
export function namesOf(type: DataType): string[] {
  const { name, aliases = [] } = type as Named;
  const inner = type.kind === 'nullable' || type.kind === 'reference' ? namesOf(type.type) : [];
  return [...(name === undefined ? [] : [name]), ...aliases, ...inner].map(xmlName);
}

export function isAmong(names: readonly string[], name: string, isExact: boolean): boolean {
  return names.includes(name) || (!isExact && names.some((one) => looseName(one) === looseName(name)));
}

export function unionMembers(type: UnionType | TaggedUnionType): readonly DataType[] {
  return type.kind === 'union' ? type.members : type.members.map((member) => member.type);
}

/** The member that an element such as `<Dog>` stands for. */
export function memberNamed(type: UnionType | TaggedUnionType, name: string): DataType | undefined {
  const members = unionMembers(type);
  return members[choiceNames(members).indexOf(name)];
}

/** Finds a record's attributes by the names of elements. */
export class RecordNames {
  /** The element that holds one of an open record's other keys. */
  readonly entry: string;
  readonly #exact = new Map<string, Attribute>();
  readonly #loose = new Map<string, Attribute | undefined>();

  constructor(record: RecordType, isExact: boolean) {
    const { attributes, entry } = xmlNamesOf(record);
    this.entry = entry;
    for (const attribute of record.attributes) {
      for (const name of [...(attribute.aliases ?? []), attribute.name]) this.#exact.set(name, attribute);
      const loose = looseName(attribute.name);
      if (!isExact) this.#loose.set(loose, this.#loose.has(loose) ? undefined : attribute);
    }
    record.attributes.forEach((attribute, index) => this.#exact.set(attributes[index]!, attribute));
  }

  exactly(name: string): Attribute | undefined {
    return this.#exact.get(name);
  }

  loosely(name: string): Attribute | undefined {
    return this.#exact.get(name) ?? this.#loose.get(looseName(name));
  }
}

import type { Class } from '../model/types';
import { parameterProperties, type ParameterProperty } from '../source/parameters';
import { firstFact, type Claim } from './adapter';
import { memberOf, nameOf, prototypeOf } from './classes';
import { defaultClaim, designClaim } from './compiler-facts';
import { readDefaultInstance, type Field } from './default-instance';
import type { ClassFacts, PropertyFacts } from './facts';
import { gather, isDeliberate, OPTIONS_SOURCE } from './gather';
import { mergeOrders } from './merge-orders';
import { observedMembers } from './metadata-observer';
import type { Session } from './session';

export interface Members {
  readonly properties: ReadonlyMap<string, readonly Claim<PropertyFacts>[]>;
  readonly isDecorated: boolean;
  /** Hints show all that the class has, though that may be nothing. */
  readonly isComplete?: boolean;
  /** Those of the default instance, whether they count or not. */
  readonly fields?: ReadonlyMap<string, Field>;
}

type TypedParameter = ParameterProperty & { readonly types: readonly unknown[] };

const byOption = <Facts>(origin: string, facts: Facts): Claim<Facts> => ({
  source: OPTIONS_SOURCE,
  origin,
  facts,
});

/** What is said of the class itself. */
export function classClaims(type: Class, session: Session): readonly Claim<ClassFacts>[] {
  return session.memo(classClaims, type, () => {
    const claims = gather<ClassFacts>(session, {
      ask: (adapter) => adapter.ofClass?.(type, session),
      metadata: [session.snapshot.metadata(type)],
    });
    const descriptions = new Map(Object.entries(session.options.descriptions ?? {}));
    const description = descriptions.get(nameOf(type)) ?? descriptions.get(firstFact(claims, 'name') ?? '');
    return description === undefined
      ? claims
      : [byOption('the option descriptions', { description }), ...claims];
  });
}

/** The options `descriptions` and `exclude`, which name a property by either of its names, on any class that has it. */
export function optionClaims(
  owners: readonly string[],
  names: readonly (string | undefined)[],
  session: Session,
): Claim<PropertyFacts>[] {
  const { descriptions, exclude } = session.options;
  const keys = owners.flatMap((owner) =>
    names.flatMap((name) => (name === undefined ? [] : `${owner}.${name}`)),
  );
  const description = keys.map((key) => descriptions?.[key]).find((text) => text !== undefined);
  return [
    ...(description === undefined ? [] : [byOption('the option descriptions', { description })]),
    ...(keys.some((key) => exclude?.includes(key)) ? [byOption('the option exclude', { ignore: true })] : []),
  ];
}

/** Whatever hides a property in the class that a utility type took it from. */
export function hidingClaims(type: Class, name: string, session: Session): Claim<PropertyFacts>[] {
  return (membersOf(type, session).properties.get(name) ?? []).map(({ source, origin, facts }) => ({
    source,
    origin,
    facts: { ignore: facts.ignore, writeOnly: facts.writeOnly },
  }));
}

function constructorParameters(
  lineage: readonly Class[],
  session: Session,
  all: boolean,
): Map<string, TypedParameter> {
  const parameters = new Map<string, TypedParameter>();
  for (const level of lineage.toReversed()) {
    const types = (session.metadata('design:paramtypes', level) ?? []) as unknown[];
    if (types.length === 0 && !all) continue;
    for (const [name, parameter] of parameterProperties(level)) parameters.set(name, { ...parameter, types });
  }
  return parameters;
}

function fieldsOf(type: Class, session: Session): ReadonlyMap<string, Field> | undefined {
  const isService = (level: Class) => firstFact(classClaims(level, session), 'service');
  if (session.options.construct === false || session.lineage(type).some(isService)) return undefined;
  const { fields, failure } = readDefaultInstance(type, session.lineage(type));
  if (failure !== undefined) {
    session.report(
      { class: type, owner: nameOf(type) },
      {
        code: 'construction-failed',
        cause: `Its constructor threw when called with no arguments (${failure}), so its defaults and undecorated fields are unknown.`,
        fix: 'Let it run without arguments, or pass construct: false.',
      },
    );
  }
  return fields;
}

function designOf(
  name: string,
  lineage: readonly Class[],
  parameter: TypedParameter | undefined,
  session: Session,
) {
  for (const level of lineage) {
    const metadata = session.snapshot.metadata(prototypeOf(level), name);
    if (metadata.has('design:type')) return designClaim(true, metadata.get('design:type'));
  }
  return designClaim(
    parameter !== undefined && parameter.index < parameter.types.length,
    parameter?.types[parameter.index],
  );
}

/** The properties of a class that count, in the order of declaration, each with all that is said of it. */
export function membersOf(type: Class, session: Session): Members {
  return session.memo(membersOf, type, () => readMembers(type, session));
}

function readMembers(type: Class, session: Session): Members {
  const { adapters } = session.sources;
  const lineage = session.lineage(type);
  const fields = fieldsOf(type, session);
  const parameters = constructorParameters(lineage, session, fields === undefined);
  const metadataOf = (name: string) =>
    lineage.map((level) => session.snapshot.metadata(prototypeOf(level), name));

  const observed = lineage.toReversed().flatMap((level) => {
    session.watch(() => observedMembers(prototypeOf(level))?.size);
    return [...(observedMembers(prototypeOf(level)) ?? [])].filter(
      (name) => session.snapshot.metadata(prototypeOf(level), name).size > 0,
    );
  });
  const marked = adapters.map((adapter) => [...(adapter.properties?.(type, session) ?? [])]);
  const outside = [...session.sources.outsideProperties(type, session)];
  const isMarked = new Set(marked.flat());
  const isDecorated = (name: string) =>
    isMarked.has(name) || metadataOf(name).some((metadata) => metadata.size > 0);
  const isMethod = (name: string) =>
    typeof (memberOf(lineage, name)?.value ?? fields?.get(name)?.value) === 'function';

  const declared = session.sources.declaredFields?.(type, session);
  const found = mergeOrders([[...(fields ?? parameters).keys()], observed, ...marked, outside]);
  const isOmitted = (name: string) =>
    declared?.omitted.has(name) && !isDecorated(name) && !outside.includes(name);
  // Compilers differ in which fields an instance has, so the order of the source leads.
  const candidates = (
    declared?.isComplete
      ? [...new Set([...declared.names, ...found])]
      : declared
        ? mergeOrders([found, declared.names])
        : found
  ).filter((name) => !isMethod(name) && !isOmitted(name));
  const hasDecorated = candidates.some(isDecorated);
  const takesAll =
    !hasDecorated ||
    (session.options.allProperties ?? firstFact(classClaims(type, session), 'allProperties'));
  const hasOptions = session.options.descriptions ?? session.options.exclude;
  const owners = hasOptions && [
    firstFact(classClaims(type, session), 'name') ?? nameOf(type),
    ...lineage.map(nameOf),
  ];

  const properties = new Map<string, Claim<PropertyFacts>[]>();
  for (const name of candidates) {
    if (!takesAll && !isDecorated(name) && !outside.includes(name)) continue;
    const parameter = parameters.get(name);
    const design = designOf(name, lineage, parameter, session);
    if (design.facts.type === Function) continue;

    const claims = gather<PropertyFacts>(session, {
      ask: (adapter) => adapter.ofProperty?.(type, name, session),
      metadata: metadataOf(name),
      isProperty: true,
    });
    if (owners) claims.unshift(...optionClaims(owners, [name, firstFact(claims, 'name')], session));
    claims.push(design, ...accessorClaims(memberOf(lineage, name), claims, session));

    const field = fields?.get(name) ?? (parameter && { value: parameter.literal, volatile: false });
    if (field?.value !== undefined) claims.push(defaultClaim(field, 'the default'));
    properties.set(name, claims);
  }
  return {
    properties,
    fields,
    isDecorated: hasDecorated || outside.length > 0,
    isComplete: declared?.isComplete,
  };
}

/** A getter cannot be given a value, and `JSON.stringify` skips it unless a serializer is told of it. */
function accessorClaims(
  member: PropertyDescriptor | undefined,
  claims: readonly Claim<PropertyFacts>[],
  session: Session,
): Claim<PropertyFacts>[] {
  if (!member || 'value' in member || (member.get && member.set)) return [];
  const claim = (origin: string, facts: PropertyFacts) => [{ source: 'accessor', origin, facts }];
  if (member.set) return claim('its having no getter', { writeOnly: true });
  if (session.io === 'input') return claim('its having no setter', { ignore: true });
  const isSerialized = claims.some((known) => isDeliberate(known) || known.facts.serialized);
  return claim('its having no setter', { readOnly: true, optional: isSerialized ? undefined : true });
}

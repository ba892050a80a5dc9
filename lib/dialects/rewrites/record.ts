import { isObject, setOwn, type JsonValue } from '../../model/json';
import type { Attribute, Mutable, RecordType } from '../../model/types';
import { accepts } from './accepts';
import { mapAsEntries } from './map';
import { outlinesOf } from './outlines';
import { emptyValueOf } from './plan';
import {
  boxed,
  decodeAt,
  locateAt,
  memberOf,
  UNCHANGED,
  type Codec,
  type Rewriter,
  type Rewritten,
} from './rewritten';

interface Field {
  readonly attribute: Attribute;
  /** The attribute that is sent in its place. */
  readonly sent: Attribute;
  readonly codec: Codec;
  readonly nullIsAbsent: boolean;
  /** What is sent for an absent value, if anything is. */
  readonly filler?: () => unknown;
}

/**
 * Where every property is required, null stands for an absent one, and one with a default is sent with it.
 * If null is a value of its own as well, `distinctNull` keeps the two apart by putting the value in a box.
 */
function fieldOf(attribute: Attribute, key: string, rewriter: Rewriter, distinctNull: boolean): Field {
  const { plan } = rewriter;
  const { type, default: fallback, examples } = attribute;
  const required = plan.isSentAlways(attribute);
  const standsIn = required && !attribute.required;
  const hasDefault = standsIn && fallback !== undefined && accepts(type, fallback);
  const takesNull = standsIn && outlinesOf(type, plan).some(({ kind }) => kind === 'null');
  const keepsNull = distinctNull && takesNull;

  const inner = rewriter.rewrite(type);
  const isBoxed = keepsNull && !hasDefault;
  const codec = isBoxed ? boxed('value', inner) : inner;
  const gainsNull = standsIn && !hasDefault && (isBoxed || !takesNull);
  const sent: Mutable<Attribute> = {
    ...attribute,
    name: key,
    type: gainsNull ? { kind: 'nullable', type: codec.type } : codec.type,
    required,
  };
  rewriter.afterwards(() => {
    if (fallback !== undefined) sent.default = gainsNull ? undefined : (codec.encode(fallback) as JsonValue);
    sent.examples = examples?.map((example) => codec.encode(example) as JsonValue);
  });

  const sentences = [
    ...(key === attribute.name ? [] : [`Stands for ${JSON.stringify(attribute.name)}.`]),
    ...(isBoxed ? ['Null leaves it out; {"value": null} sets it to null.'] : []),
    ...(plan.relaxed.has(attribute) && !emptyValueOf(type) ? ['Required.'] : []),
  ];
  return {
    attribute,
    sent: rewriter.note(sent, { sentences }),
    codec,
    nullIsAbsent: standsIn && !(keepsNull && hasDefault),
    filler: standsIn ? () => (hasDefault ? codec.encode(fallback) : null) : undefined,
  };
}

export function rewriteRecord(
  record: RecordType,
  rewriter: Rewriter,
  distinctNull = rewriter.plan.distinctNull,
): Rewritten {
  const { plan } = rewriter;
  const { keys, othersKey } = plan.keysOf(record);
  const fields = record.attributes.map((attribute, index) =>
    fieldOf(attribute, keys[index] ?? '', rewriter, distinctNull),
  );
  const bySentKey = new Map(fields.map((field) => [field.sent.name, field]));
  const byName = new Map(
    fields.flatMap((field) =>
      (field.attribute.aliases ?? []).map((alias): [string, Field] => [alias, field]),
    ),
  );
  for (const field of fields) byName.set(field.attribute.name, field);
  const emptiable = record.attributes.flatMap((attribute) => {
    const empty = plan.relaxed.has(attribute) && emptyValueOf(attribute.type);
    return empty ? { name: attribute.name, empty } : [];
  });

  const additional = record.additional && rewriter.rewrite(record.additional);
  const others =
    record.additional && othersKey !== undefined
      ? { key: othersKey, ...mapAsEntries({ kind: 'map', values: record.additional }, rewriter) }
      : undefined;
  const attributes = fields.map(({ sent }) => sent);
  if (others) attributes.push({ name: others.key, type: others.type, required: true });
  const unlisted = (others ? undefined : additional) ?? UNCHANGED;

  return {
    type: { ...record, attributes, additional: others ? undefined : additional?.type },
    decode: (sent, faults) => {
      if (!isObject(sent)) return sent;
      const value: Record<string, unknown> = {};
      for (const key of Object.keys(sent)) {
        const field = bySentKey.get(key);
        const member = sent[key];
        if (field) {
          if (member !== null || !field.nullIsAbsent)
            setOwn(value, field.attribute.name, decodeAt(key, field.codec, member, faults));
        } else if (key !== others?.key) setOwn(value, key, decodeAt(key, unlisted, member, faults));
        else {
          for (const [name, other] of Object.entries(decodeAt(key, others, member, faults) ?? {})) {
            if (!byName.has(name)) setOwn(value, name, other);
            else
              faults.push({
                path: [key],
                message: `may not hold ${JSON.stringify(name)}, which is a property of its own`,
              });
          }
        }
      }
      for (const { name, empty } of emptiable) if (!Object.hasOwn(value, name)) setOwn(value, name, empty());
      return value;
    },
    encode: (value) => {
      if (!isObject(value)) return value;
      const sent: Record<string, unknown> = {};
      for (const {
        attribute,
        sent: { name: key },
        codec,
        filler,
      } of fields) {
        const member = [attribute.name, ...(attribute.aliases ?? [])]
          .map((name) => memberOf(value, name))
          .find((found) => found !== undefined);
        if (member !== undefined) setOwn(sent, key, codec.encode(member));
        else if (filler) setOwn(sent, key, filler());
      }
      const rest = Object.entries(value).filter(([key, member]) => !byName.has(key) && member !== undefined);
      if (others) sent[others.key] = others.encode(Object.fromEntries(rest));
      else for (const [key, member] of rest) setOwn(sent, key, unlisted.encode(member));
      return sent;
    },
    locate: (sent, path) => {
      const [name, ...rest] = path;
      if (name === undefined) return path;
      const field = byName.get(String(name));
      if (field?.attribute.name === name) return locateAt(field.sent.name, field.codec, sent, rest);
      const isListed = others && memberOf(sent, name) === undefined;
      return isListed ? locateAt(others.key, others, sent, path) : locateAt(name, unlisted, sent, rest);
    },
  };
}

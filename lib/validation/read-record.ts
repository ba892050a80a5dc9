import { isRecordLike, isThenable } from '../model/builtins';
import type { Transform } from '../model/checks';
import { isEqual } from '../model/equality';
import { cloneJson, isPlainObject, setOwn } from '../model/json';
import { ANY, orNull } from '../model/queries';
import type { Attribute, DataType, RecordType } from '../model/types';
import { show } from '../results/show';
import { isStackOverflow, isWithinDepth } from './depth';
import { DEFAULT_MAX_DEPTH, unknownPolicy } from './options';
import { isInstanceOf, memberOf, planOf, type AttributePlan, type Instance } from './record-plan';
import { crash, runRule, runTest } from './run-test';
import { Walk, type Read, type WalkSettings } from './walk';

/** One attribute of one record in the data. */
interface Slot {
  readonly plan: AttributePlan;
  /** The key that the data uses. */
  readonly key: string;
  readonly raw: unknown;
}

interface Reading {
  readonly record: RecordType;
  readonly data: object;
  readonly instance: Instance;
  readonly walk: Walk;
  readonly read: Read;
}

const ownerOf =
  ({ record }: Reading, { plan }: Slot) =>
  () =>
    `${record.name ?? 'The record'}.${plan.property}`;

function slotOf(plan: AttributePlan, data: object, inInstance: boolean): Slot {
  const { name, synthetic, type } = plan.attribute;
  if (inInstance)
    return {
      plan,
      key: name,
      raw: synthetic && type.kind === 'constant' ? type.value : memberOf(data, plan.property),
    };
  for (const key of plan.keys) {
    const raw = memberOf(data, key);
    if (raw !== undefined) return { plan, key, raw };
  }
  // An instance of another class has no wire names.
  return { plan, key: name, raw: isPlainObject(data) ? undefined : memberOf(data, plan.property) };
}

function inSlot<T>({ plan, key, raw }: Slot, walk: Walk, step: () => T): T {
  const wasSecret = walk.isSecret;
  walk.isSecret ||= plan.isSecret;
  walk.path.push(key);
  walk.enter(plan.attribute, raw);
  const result = step();
  walk.leave(plan.attribute);
  walk.path.pop();
  walk.isSecret = wasSecret;
  return result;
}

/** A fresh copy of an attribute's default, in the form that an instance holds. */
export function buildDefault(attribute: Attribute, settings: WalkSettings, read: Read): unknown {
  const walk = new Walk({ ...settings, options: { maxResults: 0 } });
  walk.inInstance = true;
  walk.runsChecks = false;
  return read(attribute.type, cloneJson(attribute.default), walk);
}

/** Nested data as instances; undefined if it is not well-formed. */
function convertForTransform(type: DataType, raw: unknown, { walk, read }: Reading): unknown {
  const { runsChecks } = walk;
  walk.runsChecks = false;
  const [built, findings] = walk.onTrial(() => read(type, raw, walk));
  walk.runsChecks = runsChecks;
  return findings.isClean ? built : undefined;
}

/** Gives undefined when the transform throws, which is reported. */
function transformed(
  transform: Transform,
  slot: Slot,
  type: DataType,
  reading: Reading,
): { value: unknown } | undefined {
  const { walk, read, data } = reading;
  const isNested = typeof slot.raw === 'object' && slot.raw !== null;
  // A transform gets a copy, and copying a cycle would not end.
  if (isNested && !isWithinDepth(slot.raw, walk.settings.options.maxDepth ?? DEFAULT_MAX_DEPTH))
    read(ANY, slot.raw, walk);
  const given =
    isNested && transform.takesInstances ? convertForTransform(type, slot.raw, reading) : slot.raw;
  // Within another conversion, to go on would double the work at each level.
  if (isNested && given === undefined && !walk.runsChecks)
    return void walk.refuse('type', 'be well-formed', slot.raw);
  try {
    return { value: transform.run(given ?? slot.raw, data) };
  } catch (thrown) {
    if (isStackOverflow(thrown)) throw thrown;
    walk.markMalformed();
    walk.take([crash('its transform', thrown, slot.raw)], slot.raw, ownerOf(reading, slot));
    return undefined;
  }
}

function typeOf({ plan: { attribute }, raw }: Slot, { data }: Reading): DataType {
  const chosen = raw === undefined ? undefined : attribute.chooseType?.(data);
  if (!chosen) return attribute.type;
  return Array.isArray(raw)
    ? { kind: 'array', items: chosen }
    : raw === null
      ? attribute.type
      : orNull(chosen);
}

function readAbsent({ plan }: Slot, { instance, walk, read }: Reading): void {
  const { attribute, property, fillsDefault } = plan;
  if (attribute.required) {
    walk.markMalformed();
    return walk.report('error', 'required', 'is required', undefined);
  }
  if (fillsDefault && memberOf(instance, property) === undefined)
    setOwn(instance, property, buildDefault(attribute, walk.settings, read));
  if (!walk.settings.isVerbose) return;
  if (fillsDefault)
    walk.report('info', 'defaulted', `is absent, and defaults to ${show(attribute.default)}`, undefined);
  else walk.report('info', 'absent', 'is absent', undefined);
}

/** Checks an attribute against its type and puts it on the instance. Gives the value, or undefined if it is absent. */
function readSlot(slot: Slot, reading: Reading): unknown {
  const { data, instance, walk, read } = reading;
  const { attribute, property, keys } = slot.plan;
  const clash =
    keys.length > 1 && !walk.inInstance && keys.find((key) => differs(memberOf(data, key), slot.raw));
  if (clash) walk.report('error', 'alias', `is also given as ${show(clash)}, with another value`, slot.raw);

  let value = slot.raw;
  let type = attribute.type;
  try {
    type = typeOf(slot, reading);
  } catch (thrown) {
    walk.take([crash('the choice of its type', thrown, value)], value, ownerOf(reading, slot));
  }
  const transform = walk.inInstance || walk.settings.io === 'output' ? undefined : attribute.transform;
  if (transform && (value !== undefined || transform.always)) {
    const result = transformed(transform, slot, type, reading);
    if (!result) return undefined;
    value = result.value;
  }
  if (value === undefined) return void readAbsent(slot, reading);

  if (walk.settings.isVerbose) walk.report('info', 'present', 'is present', value);
  const built = read(type, value, walk);
  try {
    if (slot.plan.isAssigned) setOwn(instance, property, built);
  } catch (thrown) {
    walk.take([crash('setting it', thrown, value)], value, ownerOf(reading, slot));
  }
  return built;
}

function differs(other: unknown, raw: unknown): boolean {
  return (
    other !== undefined &&
    other !== raw &&
    !(isWithinDepth([other, raw], DEFAULT_MAX_DEPTH) && isEqual(other, raw))
  );
}

/** Where the user wrote a message for a rule that the type enforces, that message replaces ours. */
function readWorded(slot: Slot, reading: Reading): unknown {
  const { walk, instance } = reading;
  const [value, findings] = walk.onTrial(() => readSlot(slot, reading));
  const outcomes = findings.isClean
    ? []
    : slot.plan.wordedRules.map((rule) => runRule(rule, value, instance, walk.isSecret));
  const worded = outcomes.flatMap((outcome) => (isThenable(outcome) ? [] : outcome));
  const depth = worded.length > 0 ? walk.trace().path.length : -1;
  walk.findings.absorb(findings, ({ kind, trace }) => kind !== 'info' && trace.path.length === depth);
  walk.take(worded, value, ownerOf(reading, slot));
  return value;
}

type Verdict = 'absent' | 'out of bounds' | 'fine';

function checkSlot(slot: Slot, verdict: Verdict, reading: Reading): void {
  const { walk, data } = reading;
  const { attribute, property, rules } = slot.plan;
  // An instance may have state that its copy lacks.
  const instance = walk.inInstance ? data : reading.instance;
  const value = memberOf(instance, property);
  for (const rule of rules) {
    // After an error, a built-in rule would mostly repeat what the type has said.
    if (!rule.isPure || (verdict === 'fine' && (value !== null || attribute.type.kind !== 'nullable')))
      walk.take(runRule(rule, value, instance, walk.isSecret), value, ownerOf(reading, slot));
  }
  for (const test of (verdict !== 'absent' && attribute.tests) || [])
    walk.take(
      runTest(test, value, instance, walk.settings.isVerbose ?? false),
      value,
      ownerOf(reading, slot),
    );
}

function readOtherKeys({ record, data, instance, walk, read }: Reading): void {
  const { knownKeys, attributes, keep } = planOf(record);
  const policy = unknownPolicy(record, walk.settings.options.unknown);
  // An instance's other fields are its class's own business.
  if (policy === 'strip' || (walk.inInstance && policy !== 'keep')) return;
  const isProperty = (key: string) =>
    !isPlainObject(data) && attributes.some(({ property }) => property === key);
  for (const key of Object.keys(data)) {
    const value = (data as Instance)[key];
    if (knownKeys.has(key) || value === undefined || isProperty(key)) continue;
    walk.path.push(key);
    if (policy === 'keep') keep(instance, key, read(record.additional ?? ANY, value, walk));
    else walk.report(policy === 'warn' ? 'warning' : 'error', 'unknown', 'is not a known attribute', value);
    walk.path.pop();
  }
}

export function readRecord(record: RecordType, data: unknown, walk: Walk, read: Read): unknown {
  if (!isRecordLike(data)) return (walk.refuse('type', 'be an object', data), data);
  const { attributes, create } = planOf(record);
  const { record: outerRecord, inInstance: wasInInstance } = walk;
  const reading: Reading = { record, data, instance: create(), walk, read };
  walk.descend(data);
  walk.record = data;
  walk.inInstance = isInstanceOf(record, data) || (wasInInstance && !record.class);

  // Rules and tests may look at other attributes, so they run once all are on the instance.
  const toCheck: [Slot, Verdict][] = [];
  for (const plan of attributes) {
    const slot = slotOf(plan, data, walk.inInstance);
    const { counts, malformed } = walk.findings;
    const errors = counts.error;
    const isWorded = plan.wordedRules.length > 0 && walk.runsChecks;
    const value = inSlot(slot, walk, () => (isWorded ? readWorded : readSlot)(slot, reading));
    if (
      walk.runsChecks &&
      (plan.rules.length > 0 || plan.attribute.tests) &&
      walk.findings.malformed === malformed
    )
      toCheck.push([slot, value === undefined ? 'absent' : counts.error > errors ? 'out of bounds' : 'fine']);
  }
  readOtherKeys(reading);
  for (const [slot, verdict] of toCheck) inSlot(slot, walk, () => checkSlot(slot, verdict, reading));

  walk.inInstance = wasInInstance;
  walk.record = outerRecord;
  walk.ascend();
  return reading.instance;
}

import { isRecordLike, isThenable } from '../model/builtins';
import type { CustomTest, Rule } from '../model/checks';
import { isJsonPrimitive, isPlainObject, setOwn } from '../model/json';
import { ANY, isPrimitive } from '../model/queries';
import type { DataType, RecordType } from '../model/types';
import { literal } from './check';
import { isWithinDepth } from './depth';
import { unknownPolicy } from './options';
import { DESCEND, unless, type Emit, type Program } from './program';
import { buildDefault } from './read-record';
import { readValue } from './read-value';
import { memberOf, planOf, type AttributePlan, type Instance } from './record-plan';
import { runTest } from './run-test';
import { AsyncRefusal } from './walk';

function refusePromise(outcome: unknown, place: string): unknown {
  if (!isThenable(outcome)) return outcome;
  // Nobody will wait for it, and its rejection must not end the process.
  Promise.resolve(outcome).catch(() => undefined);
  throw new AsyncRefusal(place);
}

export function testCode(
  test: CustomTest,
  value: string,
  record: string,
  place: string,
  program: Program,
): string {
  const passes = (subject: unknown, holder: object) =>
    (refusePromise(runTest(test, subject, holder, false), place) as unknown[]).length === 0;
  return unless(`${program.constant(passes)}(${value}, ${record})`);
}

function ruleCode(rule: Rule, value: string, place: string, program: Program, skipsNull = false): string {
  const accepts = program.constant(rule.accepts);
  if (rule.isPure) return unless(`${skipsNull ? `${value} === null || ` : ''}${accepts}(${value})`);
  return unless(`${program.constant(refusePromise)}(${accepts}(${value}, o), ${program.constant(place)})`);
}

export function memberCode(holder: string, key: string, program: Program): string {
  return key in Object.prototype
    ? `${program.constant(memberOf)}(${holder}, ${literal(key)})`
    : `${holder}[${literal(key)}]`;
}

function assignment(property: string, value: string, program: Program): string {
  if (property === '__proto__') return `${program.constant(setOwn)}(o, ${literal(property)}, ${value});\n`;
  return `o[${literal(property)}] = ${value};\n`;
}

/** Whether an instance holds a value just as the data has it. */
function isUnchanged(type: DataType): boolean {
  return type.kind === 'array' ? isUnchanged(type.items) : isPrimitive(type);
}

function defaultCode({ attribute, property, fillsDefault }: AttributePlan, program: Program): string {
  if (!fillsDefault) return '';
  const build = () => buildDefault(attribute, program.settings, readValue);
  const sample = build();
  const value = isJsonPrimitive(sample) ? literal(sample) : `${program.constant(build)}()`;
  return `if (${memberCode('o', property, program)} === undefined) ${assignment(property, value, program)}`;
}

function otherKeysCode(
  record: RecordType,
  builds: boolean,
  program: Program,
  emit: Emit,
): { early: string; late: string } {
  const { knownKeys, keep } = planOf(record);
  const policy = unknownPolicy(record, program.settings.options.unknown);
  if (policy === 'strip') return { early: '', late: '' };
  // Counting the keys is much cheaper than looking each one up.
  const counting = 'let n = 0;\nfor (const k in v) n++;\n';
  if (policy !== 'keep') {
    const hasOthers = (data: Instance) =>
      Object.keys(data).some((key) => !knownKeys.has(key) && data[key] !== undefined);
    const recounting = 'if (n !== present) for (const k in v) if (v[k] === undefined) n--;\n';
    return {
      early: `${counting}${recounting}if (n !== present && ${program.constant(hasOthers)}(v)) return;\n`,
      late: '',
    };
  }
  const { code, built } = emit(record.additional ?? ANY, 'other', builds, program);
  const late = `if (n !== present) for (const k of Object.keys(v)) {
const other = v[k];
if (other === undefined || ${program.constant(knownKeys)}.has(k)) continue;
${code}${builds ? `${program.constant(keep)}(o, k, ${built});\n` : ''}}\n`;
  return { early: counting, late };
}

export function recordBody(record: RecordType, wantsInstance: boolean, program: Program, emit: Emit): string {
  const { attributes, create } = planOf(record);
  const byWalk = `return ${program.walked(record, 'v')};\n`;
  const isInput = program.settings.io === 'input';
  if (
    attributes.some(
      ({ attribute }) => attribute.chooseType ?? (isInput && attribute.transform?.takesInstances),
    )
  )
    return byWalk;
  const builds =
    wantsInstance ||
    attributes.some(({ attribute, rules }) => attribute.tests ?? rules.some(({ isPure }) => !isPure));

  let loads = '';
  let cheap = '';
  let nested = '';
  let assignments = '';
  let checks = '';
  const present: string[] = [];
  for (const plan of attributes) {
    const { attribute, property, keys, rules } = plan;
    const { type, required, tests = [] } = attribute;
    const transform = isInput ? attribute.transform : undefined;
    const place = `${record.name ?? 'The record'}.${property}`;
    const value = program.variable();
    const isThere = `${value} !== undefined`;
    loads += `let ${value} = ${memberCode('v', attribute.name, program)};\n`;
    for (const alias of keys.slice(1)) {
      const other = memberCode('v', alias, program);
      loads += `if (${other} !== undefined) {\nif (${isThere}) ${byWalk}${value} = ${other};\n}\n`;
    }
    present.push(`(${isThere} ? 1 : 0)`);

    let code = '';
    if (transform) {
      code += `if (${transform.always ? 'true' : isThere}) {\n${unless(`${program.constant(isWithinDepth)}(${value}, d)`)}`;
      code += `${value} = ${program.constant(transform.run)}(${value}, v);\n}\n`;
    }
    const pureRules = rules.filter(({ isPure }) => isPure);
    const buildsValue = builds || (pureRules.length > 0 && !isUnchanged(type));
    const emitted = emit(type, value, buildsValue, program);
    code += `if (${isThere}) {\n${emitted.code}${buildsValue && emitted.built !== value ? `${value} = ${emitted.built};\n` : ''}`;
    code += `${pureRules.map((rule) => ruleCode(rule, value, place, program, type.kind === 'nullable')).join('')}}${required ? ' else return;' : ''}\n`;
    // What tells the members of a union apart is checked before anything deep.
    if (isPrimitive(type)) cheap += code;
    else nested += code;
    if (required && !transform) loads += unless(isThere);

    if (!builds) continue;
    const filling = defaultCode(plan, program);
    if (plan.isAssigned)
      assignments += `if (${isThere}) ${assignment(property, value, program)}${filling && `else ${filling}`}`;
    const held = memberCode('o', property, program);
    checks += rules
      .filter(({ isPure }) => !isPure)
      .map((rule) => ruleCode(rule, held, place, program))
      .join('');
    for (const test of tests) checks += `if (${isThere}) ${testCode(test, held, 'o', place, program)}`;
  }

  const others = otherKeysCode(record, builds, program, emit);
  return `if (typeof v !== "object" || v === null) return;
if (v.constructor !== Object && !${program.constant(isPlainObject)}(v)) {
${unless(`${program.constant(isRecordLike)}(v)`)}${byWalk}}
${loads}const present = ${present.join(' + ') || '0'};
${others.early}${DESCEND}${cheap}${nested}${builds ? `const o = ${record.class ? `${program.constant(create)}()` : '{}'};\n` : ''}\
${assignments}${others.late}${checks}return ${builds ? 'o' : 'true'};\n`;
}

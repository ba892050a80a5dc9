import type { Problem } from '../../lib/model/diagnostics';
import type { Adapter } from '../../lib/reflection/adapter';
import type { PropertyFacts, Statement, ValueFacts } from '../../lib/reflection/facts';
import { enumMembers } from '../../lib/model/enum-members';
import type { Absence } from '../../lib/source/presence-test';
import { builtIn } from './built-in';
import { rulesOf } from './run-time';
import {
  constraintName,
  isCondition,
  ownValidations,
  skippedBy,
  validationsOf,
  type ClassValidatorOptions,
  type ValidationMetadata,
} from './storage';

type Said = Statement<PropertyFacts>;

const runTimeOnly = (cause: string): Problem => ({
  code: 'run-time-only',
  cause,
  fix: 'It is checked at run time.',
});

/** A check that may not run still hints at the type. */
function typeAlone({ type, anyOf, enum: source }: ValueFacts): ValueFacts {
  const kinds = new Set(
    typeof source === 'object'
      ? enumMembers(source).flatMap(({ value }) => (value === null ? [] : [typeof value]))
      : [],
  );
  return { type: kinds.size === 1 ? ([...kinds][0] as 'string') : type, anyOf, weak: true };
}

/** What a check says, and whether it refuses an absent value and null. */
function readCheck(
  validation: ValidationMetadata,
  isCertain: boolean,
): { said: Said; refusesAbsent?: boolean; refusesNull?: boolean } {
  const place = (origin: string, facts: ValueFacts): Said =>
    validation.each ? { origin, each: facts, weak: facts.weak } : { origin, ...facts };
  if (validation.type === 'nestedValidation')
    return { said: place('@ValidateNested', {}), refusesNull: isCertain };

  const known = builtIn(validation);
  if (!known) {
    const origin = `the custom validator ${constraintName(validation)}`;
    return {
      said: {
        ...place(origin, {}),
        problem: isCertain ? runTimeOnly(`No keyword expresses ${origin}.`) : undefined,
      },
    };
  }
  const origin = `@${known.decorator}`;
  const given = validation.constraints ?? [];
  const facts = known.rule.facts(...given);
  if (!isCertain) return { said: place(origin, typeAlone(facts)) };

  const problem =
    known.rule.coverage(...given) === 'run time' ? runTimeOnly(`No keyword expresses ${origin}.`) : undefined;
  const takesNull = known.rule.takes?.(null, ...given) ?? false;
  const isNullListed = validation.each && takesNull && facts.enum !== undefined;
  return {
    said: { problem, ...place(origin, isNullListed ? { nullable: true, ...facts } : facts) },
    refusesAbsent: !known.rule.takes?.(undefined, ...given),
    refusesNull: !takesNull,
  };
}

function readProperty(
  active: readonly ValidationMetadata[],
  inactive: readonly ValidationMetadata[],
): Said[] {
  const isCheck = ({ type }: ValidationMetadata) =>
    ['customValidation', 'isDefined', 'nestedValidation'].includes(type);
  const conditions = active.filter(isCondition);
  const skipped = conditions.map(skippedBy);
  const isConditional = skipped.includes(undefined);
  const checks = active.filter(isCheck);
  const readings = checks.map((check) => readCheck(check, !isConditional && !check.validateIf));
  const said = readings.map((reading) => reading.said);

  if (isConditional || checks.some((check) => check.validateIf)) {
    const problem = runTimeOnly('Its checks depend on a condition, so the schema has only their type.');
    said.push({ origin: '@ValidateIf', problem });
  }
  const origin = skipped.some((values) => values?.length === 2) ? '@IsOptional' : '@ValidateIf';
  const skips = (absence: Absence) => isConditional || skipped.some((values) => values?.includes(absence));
  const refusing = (key: 'refusesAbsent' | 'refusesNull') =>
    readings.find((reading) => reading[key])?.said.origin;
  // A custom validator or a nested class leaves the matter to the other sources.
  const isLenient = checks.every(
    (check, index) => check.validateIf ?? readings[index]?.refusesAbsent === false,
  );

  const [required, nonNull] = [refusing('refusesAbsent'), refusing('refusesNull')];
  if (skips('undefined')) said.push({ origin, optional: true });
  else if (required) said.push({ origin: required, optional: false });
  else if (isLenient)
    said.push({
      origin: active.length > 0 ? 'checks that accept an absent value' : 'the chosen groups',
      optional: true,
    });

  if (skips('null')) said.push({ origin, nullable: true });
  else if (nonNull) said.push({ origin: nonNull, nullable: false });
  else if (
    checks.length > 0 &&
    readings.every((reading, index) => checks[index]?.validateIf ?? reading.refusesNull === false)
  ) {
    said.push({ origin: 'checks that accept null', nullable: true });
  }
  // With nothing to check, an @IsOptional of another group still shows that null is meant.
  if (
    checks.length === 0 &&
    inactive.some((other) => isCondition(other) && skippedBy(other)?.includes('null'))
  )
    said.push({ origin: '@IsOptional', nullable: true });
  return [...said, ...inactive.filter(isCheck).map((check) => readCheck(check, false).said)];
}

export function classValidatorAdapter(options: ClassValidatorOptions = {}): Adapter {
  return {
    name: 'class-validator',

    properties(type, context) {
      const levels = context.lineage(type).toReversed();
      for (const level of levels) context.watch(() => ownValidations(level).length);
      return levels
        .flatMap((level) => ownValidations(level).map(({ propertyName }) => propertyName))
        .filter((name) => typeof name === 'string');
    },

    ofProperty(type, property, context) {
      const { active, inactive } = validationsOf(type, property, context, options);
      if (active.length + inactive.length === 0) return undefined;
      const said = readProperty(active, inactive);
      if (context.io === 'input') said.push({ origin: 'its validators', rules: () => rulesOf(active) });
      return said;
    },
  };
}

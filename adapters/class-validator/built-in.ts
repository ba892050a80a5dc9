import type { Rule } from './rule';
import { ruleNamed } from './rules';
import { constraintName, type ValidationMetadata } from './storage';

interface Wrapper {
  defaultMessage?(given: object): unknown;
}

/** `registerDecorator` wraps a validator object in a class of this name, which a minifier shortens. */
function isWrapped({ name, constraintCls }: ValidationMetadata): boolean {
  if (!constraintCls) return false;
  return constraintCls.name === 'CustomConstraint' || (name !== undefined && constraintCls.name.length <= 2);
}

/** The wrapper hides the validator itself, but each built-in's message is a template with this token. */
function hasStockMessage({ constraintCls, constraints }: ValidationMetadata): boolean {
  try {
    const message = (constraintCls?.prototype as Wrapper).defaultMessage?.({ constraints, property: '' });
    return typeof message === 'string' && message.includes('$property');
  } catch {
    return false;
  }
}

/** The row for a validation; undefined for a custom validator, also one that reuses a built-in's name. */
export function builtIn(validation: ValidationMetadata): { decorator: string; rule: Rule } | undefined {
  const row = isWrapped(validation) ? ruleNamed(constraintName(validation)) : undefined;
  return row && hasStockMessage(validation) ? row : undefined;
}

import type { AnyNode } from 'acorn';
import { parametersOf } from './parameters';
import { keyName, parseFunction } from './parse';

export type Absence = 'undefined' | 'null';

function absenceIn(node: AnyNode): Absence | undefined {
  if (node.type === 'Literal' && node.raw === 'null') return 'null';
  if (node.type === 'Identifier' && node.name === 'undefined') return 'undefined';
  return node.type === 'UnaryExpression' && node.operator === 'void' ? 'undefined' : undefined;
}

/**
 * Reads `(object, value) => value !== undefined` and its like: a condition that is false for an absent or
 * null value and true for all else. Gives the values for which it is false; undefined for any other condition.
 */
export function presenceTest(condition: object, property: string): Absence[] | undefined {
  const fn = parseFunction(condition);
  if (!fn) return undefined;
  const [object, value] = parametersOf(fn).map((parameter) => parameter.name);

  const isSubject = (node: AnyNode): boolean => {
    if (node.type === 'Identifier') return node.name === value;
    if (node.type !== 'MemberExpression' || node.object.type !== 'Identifier' || node.object.name !== object)
      return false;
    // A decorator that builds such a condition holds its own property's key in a variable.
    const isOwnKey =
      node.computed &&
      node.property.type === 'Identifier' &&
      /^(property|prop)?(name|key)?$/i.test(node.property.name);
    return isOwnKey || keyName(node.property, node.computed) === property;
  };

  const read = (node: AnyNode | null | undefined): Absence[] | undefined => {
    if (node?.type === 'BlockStatement') return node.body.length === 1 ? read(node.body[0]) : undefined;
    if (node?.type === 'ReturnStatement') return read(node.argument);
    if (node?.type === 'LogicalExpression' && node.operator === '&&') {
      const [left, right] = [read(node.left), read(node.right)];
      return left && right && [...left, ...right];
    }
    if (node?.type !== 'BinaryExpression' || !node.operator.startsWith('!=')) return undefined;
    const absence = isSubject(node.left)
      ? absenceIn(node.right)
      : isSubject(node.right)
        ? absenceIn(node.left)
        : undefined;
    return absence && (node.operator === '!=' ? ['undefined', 'null'] : [absence]);
  };
  return read(fn.body);
}

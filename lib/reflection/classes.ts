import type { Class } from '../model/types';
import { isNative, sourceOf } from '../source/parse';

/** True for `class` syntax, built-in constructors and ES5 classes; false for thunks and plain functions. */
export function isClass(value: unknown): value is Class {
  if (typeof value !== 'function' || typeof value.prototype !== 'object' || value.prototype === null)
    return false;
  if (/^[A-Z]/.test(value.name) || /^class\b/.test(sourceOf(value))) return true;
  return Object.getOwnPropertyNames(value.prototype).length > 1;
}

/** The class and its ancestors, nearest first, without the built-in ones. */
export function lineageOf(type: Class): Class[] {
  const lineage = [type];
  for (
    let parent: unknown = Object.getPrototypeOf(type);
    typeof parent === 'function';
    parent = Object.getPrototypeOf(parent)
  ) {
    if (parent.prototype === undefined || isNative(parent)) break;
    lineage.push(parent);
  }
  return lineage;
}

export function prototypeOf(type: Class): object {
  return type.prototype as object;
}

export function extendsClass(type: Class, ancestor: Class): boolean {
  return Object.prototype.isPrototypeOf.call(ancestor, type);
}

export function nameOf(type: Class): string {
  return (typeof type.name === 'string' && type.name) || 'Anonymous';
}

/** The nearest accessor or method of this name. */
export function memberOf(lineage: readonly Class[], name: string): PropertyDescriptor | undefined {
  if (name === 'constructor') return undefined;
  for (const type of lineage) {
    const descriptor = Object.getOwnPropertyDescriptor(type.prototype, name);
    if (descriptor) return descriptor;
  }
  return undefined;
}

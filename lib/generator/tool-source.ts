import type { ToolSource } from '../dialects/tool-schema';
import type { Diagnostic } from '../model/diagnostics';
import { compact } from '../model/json';
import { isNamed } from '../model/names';
import type { Class } from '../model/types';
import { isClass } from '../reflection/classes';
import { assertRoot } from '../reflection/reflect-root';
import { functionOf, methodOf, reflectSignature } from '../reflection/reflect-signature';
import type { ToolOptions } from './options';
import type { Reflector } from './reflector';

/** The name, description and arguments of a class, a method or a plain function. */
export function reflectTool(
  reflector: Reflector,
  target: unknown,
  method: string | undefined,
  given: ToolOptions,
): { tool: ToolSource; diagnostics: readonly Diagnostic[] } {
  const options = { omitReadOnly: true, ...given, io: 'input' } as const;
  const stated = compact<Partial<ToolSource>>({ name: options.name, description: options.description });
  const { parameters } = options;

  if (method === undefined && (typeof target !== 'function' || (isClass(target) && !parameters))) {
    const { type, diagnostics } = reflector.reflect(target, options);
    return {
      tool: {
        name: isNamed(type) ? type.name : '',
        description: type.description,
        ...stated,
        parameters: type,
      },
      diagnostics,
    };
  }
  if (method !== undefined) assertRoot(target);
  const callable = method === undefined ? functionOf(target) : methodOf(target as Class, method);
  const overrides = parameters && [[callable.function, { parameters }] as const];
  const [signature, { diagnostics }] = reflector.run(
    options,
    (session) => reflectSignature(callable, session),
    overrides,
  );
  return { tool: { ...signature, ...stated }, diagnostics };
}

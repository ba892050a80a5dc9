import type { Class, DataType } from '../model/types';
import { firstFact } from '../reflection/adapter';
import { classClaims, membersOf } from '../reflection/class-members';
import { isClass } from '../reflection/classes';
import type { TypeOfClass } from '../validation/serialize';
import type { GeneratorOptions } from './options';
import type { Reflector } from './reflector';

/** For instances that turn up in output where no type describes them, so that what they hide stays hidden. */
export function outputTypes(reflector: Reflector, options: GeneratorOptions): TypeOfClass {
  const isDescribed = new WeakMap<Class, boolean>();
  return (type): DataType | undefined => {
    if (!isClass(type)) return undefined;
    if (!isDescribed.has(type)) {
      // Any class can turn up, and only data classes may be constructed.
      const [verdict] = reflector.run({ ...options, io: 'output', construct: false }, (session) => {
        const claims = classClaims(type, session);
        return (
          !firstFact(claims, 'ignore') &&
          (membersOf(type, session).isDecorated || firstFact(claims, 'allProperties') === true)
        );
      });
      isDescribed.set(type, verdict);
    }
    return isDescribed.get(type) ? reflector.reflect(type, { ...options, io: 'output' }).type : undefined;
  };
}

import 'reflect-metadata';
/** A class built at run time as tsc would emit it: `{ name: [designType, ...decorators] }`. */
export function defineClass(name, properties, parent = undefined) {
  const type = parent ? class extends parent {} : class {};
  Object.defineProperty(type, 'name', { value: name });
  for (const [property, [designType, ...decorators]] of Object.entries(properties)) {
    const metadata = designType === undefined ? [] : [Reflect.metadata('design:type', designType)];
    Reflect.decorate([...decorators, ...metadata], type.prototype, property, undefined);
  }
  return type;
}

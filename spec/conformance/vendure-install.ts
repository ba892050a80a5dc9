import { createRequire } from 'node:module';
import { join } from 'node:path';
import { installInScratch } from './scratch-install';

const VERSION = '3.7';

/** `root` is the folder of @vendure/core, and `load` is `require` as a module of that package has it. */
export function installVendure() {
  const folder = installInScratch(`vendure-${VERSION}`, { '@vendure/core': `~${VERSION}.0` });
  const root = join(folder, 'node_modules/@vendure/core');
  const load = createRequire(join(root, 'package.json'));
  return {
    folder,
    root,
    load,
    version: load('./package.json').version,
    /** The entity classes by name. */
    entities: () => load('./dist/entity/entities').coreEntitiesMap,
  };
}

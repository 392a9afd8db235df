// The npm packages are in the build's directory, where no import would look for them.
import { createRequire } from 'node:module';
import { resolve } from 'node:path';

const directory = process.env.NSTAR_NODE_PACKAGES;
if (!directory) throw new Error('set NSTAR_NODE_PACKAGES to a directory that tests/serve/install-packages has filled');

export const requirePackage = createRequire(resolve(directory, 'package.json'));

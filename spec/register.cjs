// Lets specs load TypeScript, and points `wiretrix` at the source, so that a sample and the spec
// that checks it share one copy of the code.
const path = require('node:path');

require('ts-node/register');
require('tsconfig-paths').register({
  baseUrl: path.join(__dirname, '..'),
  paths: { wiretrix: ['src/index.ts'], 'wiretrix/*': ['src/*/index.ts'] },
  addMatchAll: false,
});

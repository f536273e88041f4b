// After register.cjs, it lets a spec that asks for the source have the build for browsers instead.
const Module = require('node:module');
const path = require('node:path');

const [SOURCE, BUILD] = ['src', 'dist/browser'].map((name) => path.join(__dirname, '..', name));
const resolve = Module._resolveFilename;

Module._resolveFilename = function (...args) {
  const file = resolve.apply(this, args);
  if (!file.startsWith(SOURCE + path.sep)) return file;
  return path.join(BUILD, path.relative(SOURCE, file)).replace(/\.ts$/, '.js');
};

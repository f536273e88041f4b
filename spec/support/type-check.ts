import ts from 'typescript';

/** The settings that the manual asks of a user's project. */
export const USER_OPTIONS = {
  target: 'es2022',
  module: 'node20',
  strict: true,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
};

/** What the compiler says of these files, against the built package's types. */
export function typeErrors(files: string[], changes = {}): string[] {
  const settings = { ...USER_OPTIONS, noEmit: true, skipLibCheck: true, types: ['node', 'mocha'] };
  const { options } = ts.convertCompilerOptionsFromJson({ ...settings, ...changes }, '.');
  const host = ts.createCompilerHost(options);
  return ts
    .getPreEmitDiagnostics(ts.createProgram(files, options, host))
    .map((diagnostic) => ts.formatDiagnostic(diagnostic, host));
}

// The reports of the public API in docs/api/. `npm run api` writes them anew.
import { join } from 'node:path';
import { tmpdir } from 'node:os';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const PROJECT = join(__dirname, '..', '..');

export const ENTRY_POINTS = {
  wiretrix: 'dist/index.d.ts',
  'wiretrix-testing': 'dist/testing/index.d.ts',
  'wiretrix-sweep': 'dist/sweep/index.d.ts',
  'wiretrix-report': 'dist/report/index.d.ts',
};

/** Whether the checked-in report of an entry point is that of the built package. */
export function extract(name: string, update: boolean): boolean {
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(PROJECT, 'package.json'),
    configObject: {
      projectFolder: PROJECT,
      mainEntryPointFilePath: join(PROJECT, ENTRY_POINTS[name]),
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          compilerOptions: { target: 'es2022', module: 'node16', types: ['node'], strict: true },
          files: [ENTRY_POINTS[name]],
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: join(PROJECT, 'docs/api'),
        reportTempFolder: join(tmpdir(), 'wiretrix-api'),
        // A type that only appears in a signature is a part of the promise all the same.
        includeForgottenExports: true,
      },
    },
  });
  const quiet = (message) => void (message.handled = true);
  return !Extractor.invoke(config, { localBuild: update, messageCallback: quiet }).apiReportChanged;
}

if (require.main === module) for (const name of Object.keys(ENTRY_POINTS)) extract(name, true);

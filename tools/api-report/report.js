// API Extractor brings a TypeScript of its own, which reads the declarations that the build has written.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';

/** The report of each typed entry point of these built packages, by the name of its file. */
export function apiReports(packages, typeRoot) {
  const scratch = mkdtempSync(join(tmpdir(), 'treadle-api-'));
  try {
    const entries = packages.flatMap(entryPointsOf);
    const configs = entries.map((entry) => configOf(entry, typeRoot, scratch));
    const compilerState = CompilerState.create(configs[0], { additionalEntryPoints: entries.map(({ file }) => file) });
    return new Map(
      entries.map(({ reportName }, index) => {
        extract(configs[index], compilerState);
        return [reportName, readFileSync(join(scratch, reportName), 'utf8')];
      }),
    );
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function entryPointsOf({ directory, manifest }) {
  return Object.entries(manifest.exports)
    .filter(([, target]) => target.types)
    .map(([subpath, target]) => ({
      directory,
      file: join(directory, target.types),
      reportName: `${posix.join(posix.basename(manifest.name), subpath).replaceAll('/', '.')}.api.md`,
    }));
}

function configOf({ directory, file, reportName }, typeRoot, scratch) {
  const compilerOptions = {
    module: 'nodenext',
    target: 'es2023',
    lib: ['es2023', 'esnext.decorators'],
    types: ['node'],
    typeRoots: [typeRoot],
    strict: true,
  };
  return ExtractorConfig.prepare({
    packageJsonFullPath: join(directory, 'package.json'),
    configObject: {
      projectFolder: directory,
      mainEntryPointFilePath: file,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [file] } },
      apiReport: {
        enabled: true,
        reportFileName: reportName,
        reportFolder: scratch,
        reportTempFolder: join(scratch, 'temp'),
        // A type that is not exported still decides what users' code may do.
        includeForgottenExports: true,
      },
    },
  });
}

function extract(config, compilerState) {
  const errors = [];
  const messageCallback = (message) => {
    if (message.logLevel === 'error') errors.push(message.formatMessageWithLocation(config.projectFolder));
    message.handled = true;
  };
  Extractor.invoke(config, { compilerState, localBuild: true, messageCallback });
  if (errors.length > 0) throw new Error(`Cannot read ${config.mainEntryPointFilePath}:\n${errors.join('\n')}`);
}

import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { type Files, toJson } from '../../files.ts';
import { templatePath } from '../../installation/cli-package.ts';
import { installer, launcher, type Pin } from './launcher.ts';

export function wrapperFiles({ content, ...pin }: Pin): Files {
  const template = (name: string): string => readFileSync(templatePath(`wrapper/${name}`), 'utf8');
  return {
    ...(content && { [posix.normalize(pin.tarball as string)]: content }),
    '.treadlew/launch.cjs': template('launch.cjs'),
    '.treadlew/install.cjs': template('install.cjs'),
    '.treadlew/pin.json': toJson({ format: launcher.PIN_FORMAT, ...pin }),
    treadlew: template('treadlew'),
    'treadlew.bat': template('treadlew.bat').replace(/\r?\n/g, '\r\n'),
  };
}

export function describePin({ version, tarball, checkout }: Pin): string {
  const what = version ? `Treadle ${version}` : tarball ? `the tarball '${tarball}'` : `the checkout '${checkout}'`;
  const path = checkout ?? (tarball && !installer.isUrl(tarball) ? tarball : undefined);
  const isOutside = path !== undefined && !path.startsWith('./');
  return `The wrapper runs ${what}.${isOutside ? ' That is outside the build: others need it in the same place.' : ''}`;
}

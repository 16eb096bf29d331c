import { LocationProperty } from '../files/file-property.ts';
import type { FileResolver } from '../files/file-resolver.ts';
import { ValueProperty } from '../providers/collection-property.ts';
import { DefaultProperty } from '../providers/property.ts';
import { ComputedProvider, type Provider } from '../providers/provider.ts';
import { noteSecretRead } from '../providers/secrecy.ts';
import type { BuildHost } from './build-host.ts';
import { currentConfigurationReads } from './configuration-scope.ts';
import type { ObjectFactory, ProviderFactory } from './project.ts';

export function createProviderFactory(host: BuildHost): ProviderFactory {
  const setting = (key: string): Provider<string> =>
    new ComputedProvider({
      read: () => {
        const value = readSetting(host, key);
        (currentConfigurationReads() ?? host.currentReads())?.set(key, value);
        if (key.startsWith('env:')) noteSecretRead(value);
        return value;
      },
      names: () => [describeSetting(key)],
    });
  return {
    env: (name) => setting(`env:${name}`),
    property: (name) => setting(`property:${name}`),
    of: (compute) => new ComputedProvider({ read: () => compute() }),
  };
}

export function readSetting(host: Pick<BuildHost, 'context' | 'properties'>, key: string): string | undefined {
  const name = key.slice(key.indexOf(':') + 1);
  return key.startsWith('env:') ? host.context.environment[name] : host.properties.get(name);
}

export function describeSetting(key: string): string {
  const name = key.slice(key.indexOf(':') + 1);
  return key.startsWith('env:') ? `environment variable '${name}'` : `command-line property '-P${name}'`;
}

export function createObjectFactory(resolver: FileResolver): ObjectFactory {
  return {
    property: (displayName) => new DefaultProperty(displayName),
    listProperty: <T>() => new ValueProperty<readonly T[]>([]),
    mapProperty: <V>() => new ValueProperty<Readonly<Record<string, V>>>({}),
    fileProperty: () => new LocationProperty(resolver),
    directoryProperty: () => new LocationProperty(resolver),
  };
}

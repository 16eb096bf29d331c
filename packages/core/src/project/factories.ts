import { LocationProperty } from '../files/file-property.ts';
import type { FileResolver } from '../files/file-resolver.ts';
import type { ObjectFactory, ProviderFactory } from '../model/project.ts';
import { ValueProperty } from '../providers/collection-property.ts';
import { DefaultProperty } from '../providers/property.ts';
import { ComputedProvider, type Provider } from '../providers/provider.ts';
import { describeSetting, type SettingReader } from './setting-reader.ts';

export function createProviderFactory(settings: SettingReader, resolver: FileResolver): ProviderFactory {
  const setting = (key: string): Provider<string> =>
    new ComputedProvider({ read: () => settings.read(key), names: () => [describeSetting(key)] });
  return {
    env: (name) => setting(`env:${name}`),
    property: (name) => setting(`property:${name}`),
    fileText: (file) => setting(settings.keyOfFile(resolver.resolve(file).path)),
    of: (compute) => new ComputedProvider({ read: () => compute() }),
  };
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

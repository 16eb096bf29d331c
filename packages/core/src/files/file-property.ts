import { producersOf } from '../providers/producers.ts';
import { DefaultProperty, type Property } from '../providers/property.ts';
import { ComputedProvider, type Lazy, type Provider, read, sourceNamesOf } from '../providers/provider.ts';
import type { FileResolver } from './file-resolver.ts';
import type { Directory, Location, RegularFile } from './location.ts';

/** A lazy folder, from which lazy paths inside it can be made. */
export interface DirectoryProvider extends Provider<Directory> {
  file(name: Lazy<string>): Provider<RegularFile>;
  dir(name: Lazy<string>): DirectoryProvider;
}

/** A file that can be set. A string is a path relative to the project's folder. */
export interface RegularFileProperty extends Property<RegularFile, RegularFile | string> {}

/** A folder that can be set. A string is a path relative to the project's folder. */
export interface DirectoryProperty extends Property<Directory, Directory | string>, DirectoryProvider {}

class ChildProvider extends ComputedProvider<Location> {
  constructor(parent: Provider<Location>, name: Lazy<string>) {
    super({
      read: () => {
        const child = read(name);
        return child === undefined ? undefined : parent.orUndefined()?.file(child);
      },
      producers: () => producersOf([parent, name]),
      names: () => sourceNamesOf(parent.orUndefined() === undefined ? parent : name),
    });
  }

  file(name: Lazy<string>): ChildProvider {
    return new ChildProvider(this, name);
  }

  dir(name: Lazy<string>): ChildProvider {
    return this.file(name);
  }
}

export class LocationProperty extends DefaultProperty<Location, RegularFile | Directory | string> {
  readonly #resolver: FileResolver;

  constructor(resolver: FileResolver, displayName?: string) {
    super(displayName);
    this.#resolver = resolver;
  }

  file(name: Lazy<string>): ChildProvider {
    return new ChildProvider(this, name);
  }

  dir(name: Lazy<string>): ChildProvider {
    return this.file(name);
  }

  protected override compute(): Location | undefined {
    const value = read(this.source);
    return value === undefined ? undefined : this.#resolver.resolve(value);
  }
}

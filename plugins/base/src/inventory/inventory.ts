import type { Directory, Provider, ServiceDefinition, Task, TaskCollection, TaskReference } from '@treadle/core';
import type { DependencyGraph, DependencyNode } from './dependency-graph.ts';

/** A task that writes its results as JUnit XML, also when it fails. */
export interface TestTask extends Task {
  readonly resultsDirectory: Provider<Directory>;
  /** The variables that it adds for the tests. Reports leave their values out. */
  readonly environment?: Provider<Readonly<Record<string, string>>>;
  /** Other settings that it gives them. Reports leave out the values of those whose names suggest a secret. */
  readonly systemProperties?: Provider<Readonly<Record<string, string>>>;
}

/** What a language's plugin tells the reports about one project. Adding it must work nothing out. */
export interface InventoryEntry {
  readonly projectPath: string;
  /** Such as `java`. */
  readonly language: string;
  readonly tests?: {
    /** The name of the task that `check` runs. */
    readonly usual: string;
    readonly all: TaskCollection<TestTask>;
  };
  readonly dependencies?: {
    /** The tasks that must have run before the graphs are read. */
    readonly builtBy?: TaskReference;
    /** The project itself, as others would depend on it. */
    coordinates(): Pick<DependencyNode, 'ecosystem' | 'group' | 'name' | 'version'>;
    /** With `withChecksums`, it may download files. */
    graphs(options: { readonly withChecksums: boolean }): Promise<readonly DependencyGraph[]>;
  };
}

/** The entries of all projects. */
export interface Inventory {
  /** Complete once all scripts have run. */
  readonly entries: readonly InventoryEntry[];
  add(entry: InventoryEntry): void;
  /** Calls `react` with each entry, be it added before or after this call. */
  each(react: (entry: InventoryEntry) => void): void;
}

/** The service through which a report learns of tests and dependencies, without loading any language's plugin. */
export const inventory: ServiceDefinition<Inventory> = {
  id: 'treadle.inventory',
  create() {
    const entries: InventoryEntry[] = [];
    const reactions: ((entry: InventoryEntry) => void)[] = [];
    return {
      entries,
      add(entry) {
        entries.push(entry);
        for (const react of [...reactions]) react(entry);
      },
      each(react) {
        reactions.push(react);
        for (const entry of [...entries]) react(entry);
      },
    };
  },
};

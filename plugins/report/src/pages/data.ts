// What the tasks hand to the scripts of their pages.

export interface Pages {
  readonly tests: TestsPage;
  readonly coverage: CoveragePage;
  readonly dependencies: DependenciesPage;
}

export interface TestsPage {
  readonly title: string;
  readonly tasks: readonly TestTaskResult[];
}

export interface TestTaskResult {
  readonly path: string;
  readonly state: 'passed' | 'failed' | 'not-run';
  readonly suites: readonly TestSuite[];
  /** What is wrong with its files. */
  readonly faults: readonly string[];
}

export interface Printed {
  readonly stdout?: string;
  readonly stderr?: string;
}

export interface TestSuite extends Printed {
  readonly name: string;
  readonly cases: readonly TestCase[];
}

export interface TestCase extends Printed {
  readonly name: string;
  readonly status: 'passed' | 'failed' | 'skipped';
  readonly seconds: number;
  readonly message?: string;
  readonly trace?: string;
}

export interface CoveragePage {
  readonly title: string;
  readonly counters: Counters;
  readonly files: readonly CoveredFile[];
}

export interface Counter {
  readonly covered: number;
  readonly total: number;
}

export type Counters = Readonly<Record<'lines' | 'branches' | 'methods' | 'instructions', Counter>>;

export type LineCoverage = readonly [
  number: number,
  status: 'covered' | 'partly' | 'missed',
  coveredBranches: number,
  branches: number,
];

export interface CoveredFile {
  readonly project: string;
  readonly package: string;
  readonly name: string;
  readonly counters: Counters;
  readonly lines: readonly LineCoverage[];
  readonly source?: string;
}

export interface DependenciesPage extends DependencyTable {
  readonly title: string;
}

/** A number in it is an index of `libraries` or, in an edge, of `nodes`. */
export interface DependencyTable {
  readonly libraries: readonly Library[];
  /** A library in a graph. What it needs may differ from one graph to the next. */
  readonly nodes: readonly { readonly library: number; readonly needs: readonly Edge[]; readonly failure?: string }[];
  readonly projects: readonly {
    readonly library: number;
    readonly graphs: readonly { readonly name: string; readonly isRuntime: boolean; readonly needs: readonly Edge[] }[];
  }[];
}

export interface Edge {
  readonly to: number;
  readonly requested?: string;
  readonly isOverruled?: boolean;
  readonly isConstraint?: boolean;
}

/** One version of a library, or a project. */
export interface Library {
  readonly id: string;
  /** With the group, as its ecosystem writes that. */
  readonly fullName: string;
  readonly group?: string;
  readonly name: string;
  readonly version?: string;
  readonly purl?: string;
  readonly projectPath?: string;
  readonly description?: string;
  readonly licenses?: readonly License[];
  readonly checksums?: readonly { readonly algorithm: string; readonly value: string; readonly file?: string }[];
}

export interface License {
  readonly name: string;
  /** Whether the name is a well-known SPDX id. */
  readonly isId?: boolean;
  /** Always `http:` or `https:`. */
  readonly url?: string;
}

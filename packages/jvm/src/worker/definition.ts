import { BuildError, didYouMean } from '@treadle/core';
import type { Diagnostic } from '../diagnostics/diagnostics.ts';
import type { Jdk } from '../jdk/jdk.ts';

/** The Java side of a worker. It needs `source`, `jars` or both. */
export interface JvmWorkerDefinition<Input> {
  /** The full name of the class that implements `treadle.api.JvmWorker`. */
  readonly mainClass: string;
  /**
   * A Java file, or a folder of sources and resources, as in `new URL('./Lint.java', import.meta.url)`. It is compiled
   * against the tool's class path when it is first needed.
   */
  readonly source?: URL;
  /** Jars that the plugin brings. They come before the tool's on the class path. */
  readonly jars?: readonly URL[];
  /** Flags for the JVM. The `source` is compiled with those that are `--add-exports=…` or `--add-modules=…`. */
  readonly jvmArgs?: readonly string[];
  /** The oldest Java that runs the tool. If the toolchain is older, another installed JDK is taken. Default: 17. */
  readonly oldestJava?: number;
  /** Whether requests may run side by side in the JVM. Default: they take turns. */
  readonly threadSafe?: boolean;
  /** How long the daemon keeps the JVM after the last build that used it. With 0 it ends with the build. Default: 1800. */
  readonly idleSeconds?: number;
  /**
   * An input that makes the tool load its usual classes. In a pause between builds, another JVM runs it in an empty
   * folder and archives those classes, so that later JVMs start sooner.
   */
  readonly trainingInput?: Input;
}

/** What to run a worker with, and who hears of its work. What nobody hears is dropped. */
export interface JvmWorkerOptions {
  /** Default: the project's toolchain. */
  readonly jdk?: Jdk;
  /** The tool's jars and folders of classes. */
  readonly classpath?: readonly string[];
  /** They come after those of the definition. */
  readonly jvmArgs?: readonly string[];
  /** Gets each line that the worker prints. */
  readonly onLine?: (line: string, stream: 'stdout' | 'stderr') => void;
  /** Gets each problem that the worker reports. */
  readonly onDiagnostic?: (diagnostic: Diagnostic) => void;
  /** Gets what the worker gives to `request.progress`. */
  readonly onProgress?: (news: unknown) => void;
}

const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';
const isFileUrl = (value: unknown): boolean => value instanceof URL && value.protocol === 'file:';
const isListOf = (isItem: typeof isText) => (value: unknown) => Array.isArray(value) && value.every(isItem);

const RULES: Record<keyof JvmWorkerDefinition<unknown>, [isValid: typeof isText, expected: string]> = {
  mainClass: [isText, "the name of a class, such as 'org.example.Lint'"],
  source: [isFileUrl, "a file's URL, such as new URL('./Lint.java', import.meta.url)"],
  jars: [isListOf(isFileUrl), "a list of files' URLs, such as [new URL('./lint.jar', import.meta.url)]"],
  jvmArgs: [isListOf(isText), "a list of flags, such as ['-Xmx1g']"],
  oldestJava: [Number.isInteger, 'a Java version, such as 21'],
  threadSafe: [(value) => typeof value === 'boolean', 'true or false'],
  idleSeconds: [(value) => typeof value === 'number' && value >= 0, 'a number that is not negative'],
  trainingInput: [() => true, 'any input'],
};

/** Scripts are not type-checked when they run. */
export function checkDefinition(id: string, definition: JvmWorkerDefinition<unknown>): void {
  const form = "Write defineJvmWorker('lint', { mainClass: 'Lint', source: new URL('./Lint.java', import.meta.url) }).";
  const refuse = (message: string, hint = form): never => {
    throw new BuildError({ code: 'bad-definition', message, hint });
  };
  if (!isText(id) || !definition?.mainClass) refuse('A JVM worker needs an id and a mainClass.');
  for (const [name, value] of Object.entries(definition)) {
    const [isValid, expected] =
      RULES[name as keyof typeof RULES] ??
      refuse(`A JVM worker has no setting '${name}'.`, didYouMean(name, Object.keys(RULES)));
    if (value !== undefined && !isValid(value)) refuse(`The ${name} of the JVM worker '${id}' must be ${expected}.`);
  }
  if (!definition.source && !definition.jars?.length) refuse(`The JVM worker '${id}' has neither a source nor jars.`);
}

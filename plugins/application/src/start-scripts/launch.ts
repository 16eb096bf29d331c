/** What a start script has to know. */
export interface Launch {
  readonly mainClass: string;
  readonly jvmArgs: readonly string[];
  /** The class path, as the names of files in `lib`. */
  readonly jars: readonly string[];
  /** The variable that holds this application's own JVM options, such as `MY_APP_OPTS`. */
  readonly optionsVariable: string;
}

export function optionsVariableOf(applicationName: string): string {
  const words = applicationName.replace(/([a-z\d])([A-Z])/g, '$1_$2').match(/[A-Za-z\d]+/g) ?? ['APP'];
  return `${words.join('_').toUpperCase().replace(/^\d/, '_$&')}_OPTS`;
}

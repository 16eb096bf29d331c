import type { Launch } from './launch.ts';

/** A POSIX sh script. It never uses `eval`, so no name or option can run as a command. */
export function unixScript({ mainClass, jvmArgs, jars, optionsVariable }: Launch): string {
  const classPath = jars.map((jar) => `"$app_home"/lib/${quote(jar)}`).join(':');
  return `#!/bin/sh
# Starts the application. JAVA_HOME chooses the Java; JAVA_OPTS and ${optionsVariable} add options for it.

script=$0
while [ -h "$script" ]; do
  target=$(readlink "$script") || exit
  case $target in
    /*) script=$target ;;
    *) script=$(dirname -- "$script")/$target ;;
  esac
done
app_home=$(CDPATH='' cd -P -- "$(dirname -- "$script")/.." && pwd -P) || exit

if [ -n "$JAVA_HOME" ]; then
  java=$JAVA_HOME/bin/java
  if [ ! -x "$java" ]; then
    printf '%s\\n' "JAVA_HOME is '$JAVA_HOME', but there is no Java there." >&2
    exit 1
  fi
elif command -v java >/dev/null 2>&1; then
  java=java
else
  echo "Java was not found. Put it on the PATH, or set JAVA_HOME." >&2
  exit 1
fi

class_path=${classPath}
case $OSTYPE in
  cygwin* | msys*) class_path=$(cygpath --path --mixed "$class_path") ;;
esac

# xargs splits the options at spaces and honours quotes, but expands nothing.
options=
if [ -n "$JAVA_OPTS$${optionsVariable}" ]; then
  options=$(printf '%s\\n' "$JAVA_OPTS $${optionsVariable}" | xargs printf '%s\\n') || exit
fi
set -f
IFS='
'
exec ${['"$java"', ...jvmArgs.map(quote)].join(' ')} $options -classpath "$class_path" ${quote(mainClass)} "$@"
`;
}

function quote(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

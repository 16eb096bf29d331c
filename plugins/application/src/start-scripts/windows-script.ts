import type { Launch } from './launch.ts';

// cmd.exe takes 8,191 characters on a line, after variables are expanded.
const ROOM_FOR_CLASS_PATH = 7000;
const ASSUMED_HOME_LENGTH = 100;

/** A batch file, with CRLF line ends. */
export function windowsScript({ mainClass, jvmArgs, jars, optionsVariable }: Launch): string {
  const fits = jars.reduce((length, jar) => length + ASSUMED_HOME_LENGTH + jar.length, 0) <= ROOM_FOR_CLASS_PATH;
  // The wildcard loses the order of the libraries, but the application's own jar stays in front.
  const entries = fits ? jars : [...jars.slice(0, 1), '*'];
  const classPath = entries.map((jar) => `%APP_HOME%\\lib\\${jar.replaceAll('%', '%%')}`).join(';');
  const command = ['"%JAVA_EXE%"', ...jvmArgs.map(quote), `%JAVA_OPTS% %${optionsVariable}%`];
  const launch = `${command.join(' ')} -classpath "${classPath}" ${quote(mainClass)} %*`;
  // cmd.exe reads a batch file in the console's code page.
  const codePage = /[^ -~]/.test(launch) ? 'chcp 65001 >nul\n' : '';

  return `@echo off
rem Starts the application. JAVA_HOME chooses the Java; JAVA_OPTS and ${optionsVariable} add options for it.
setlocal DisableDelayedExpansion
${codePage}set "APP_HOME=%~dp0.."

if defined JAVA_HOME goto useJavaHome
set "JAVA_EXE=java.exe"
where java.exe >nul 2>&1 && goto launch
echo Java was not found. Put it on the PATH, or set JAVA_HOME. 1>&2
exit /b 1

:useJavaHome
set "JAVA_EXE=%JAVA_HOME:"=%\\bin\\java.exe"
if exist "%JAVA_EXE%" goto launch
echo JAVA_HOME is set, but there is no "%JAVA_EXE%". 1>&2
exit /b 1

:launch
${launch}
exit /b %ERRORLEVEL%
`.replaceAll('\n', '\r\n');
}

/** A doubled quote is a quote to Java's launcher, and leaves cmd.exe inside the quoted text. */
function quote(text: string): string {
  return `"${text.replaceAll('%', '%%').replace(/(\\*)("|$)/g, '$1$1$2$2')}"`;
}

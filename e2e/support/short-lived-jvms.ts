/** The environment for JVMs that end before an optimising compiler would pay. Each says so on its standard error. */
export const SHORT_LIVED_JVMS = { JAVA_TOOL_OPTIONS: '-XX:TieredStopAtLevel=1' };

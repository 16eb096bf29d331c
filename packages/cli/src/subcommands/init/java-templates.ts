import { BUILD_FILE, SETTINGS_FILE } from '@treadle/script-loader';
import type { Files } from '../../files.ts';
import { type NewProject, quoted, settingsScript, type Template } from './template.ts';

const RESERVED = `_ abstract assert boolean break byte case catch char class const continue default do double else enum
  extends false final finally float for goto if implements import instanceof int interface long native new null package
  private protected public return short static strictfp super switch synchronized this throw throws transient true try
  void volatile while`.split(/\s+/);

const CATALOG = `# Scripts reach the alias 'a-b' as libs.a.b.

[versions]
junit = "5.14.4"

[libraries]
junit-jupiter = { module = "org.junit.jupiter:junit-jupiter", version.ref = "junit" }
`;

const java = {
  packageLabel: 'Java package',
  defaultPackage: () => 'org.example',
  checkPackage(packageName: string): string | undefined {
    const parts = packageName.split('.');
    const reserved = parts[0] === 'java' ? 'java' : parts.find((part) => RESERVED.includes(part));
    if (reserved) return `Java reserves the word '${reserved}'.`;
    if (parts.every((part) => /^[\p{L}_][\p{L}\p{Nd}_]*$/u.test(part))) return undefined;
    return "Write names with dots between them, like 'com.acme.shop'. Each has letters, digits or '_', and no digit first.";
  },
};

export const javaApplication: Template = {
  ...java,
  description: 'A Java program, with tests and start scripts',
  firstTasks: ['run', 'build'],
  files: (project) => ({
    [BUILD_FILE]: `import { defineBuild } from '@treadle/core';
import { application } from '@treadle/plugin-application';

export default defineBuild((project) => {
  const app = project.apply(application);
  app.mainClass.set(${quoted(`${project.packageName}.App`)});
  app.dependencies.testImplementation(app.libs.junit.jupiter);
});
`,
    ...greeterFiles(
      project,
      'App',
      `
    public static void main(String[] args) {
        System.out.println(greet(args.length > 0 ? args[0] : "World"));
    }
`,
    ),
  }),
};

export const javaLibrary: Template = {
  ...java,
  description: 'A Java library, with tests',
  firstTasks: ['build'],
  files: (project) => ({
    [BUILD_FILE]: `import { defineBuild } from '@treadle/core';
import { javaLibrary } from '@treadle/plugin-java-library';

export default defineBuild((project) => {
  const java = project.apply(javaLibrary);
  project.group.set(${quoted(project.packageName)});
  project.version.set('0.1.0');
  java.dependencies.testImplementation(java.libs.junit.jupiter);
});
`,
    ...greeterFiles(project, 'Library', ''),
  }),
};

function greeterFiles({ name, packageName }: NewProject, className: string, members: string): Files {
  const path = `java/${packageName.replaceAll('.', '/')}/${className}`;
  return {
    [SETTINGS_FILE]: settingsScript(name),
    'libs.versions.toml': CATALOG,
    [`src/main/${path}.java`]: `package ${packageName};

/** Greets people. */
public final class ${className} {
    private ${className}() {}

    /**
     * Makes a greeting.
     *
     * @param name whom to greet
     * @return the greeting
     */
    public static String greet(String name) {
        return "Hello, " + name + "!";
    }
${members}}
`,
    [`src/test/${path}Test.java`]: `package ${packageName};

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class ${className}Test {
    @Test
    void greetsByName() {
        assertEquals("Hello, Ada!", ${className}.greet("Ada"));
    }
}
`,
  };
}

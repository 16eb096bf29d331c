import fs from 'node:fs';
import { expect, test } from 'vitest';
import { treeOf } from '../support/on-disk.ts';
import { SHORT_LIVED_JVMS } from '../support/short-lived-jvms.ts';
import { applicationScript, libraryScript, Workspace } from '../support/workspace.ts';

const CLASSES = 'build/classes/java/main';

test.each([
  [
    'com.google.guava:guava:32.1.2-jre',
    'com/google/common/base/Ascii.java',
    [
      'com.google.guava:failureaccess:1.0.1',
      'com.google.code.findbugs:jsr305:3.0.2',
      'org.checkerframework:checker-qual:3.33.0',
      'com.google.errorprone:error_prone_annotations:2.18.0',
      'com.google.j2objc:j2objc-annotations:2.8',
    ],
  ],
  [
    'com.google.code.gson:gson:2.11.0',
    'com/google/gson/JsonNull.java',
    ['com.google.errorprone:error_prone_annotations:2.27.0'],
  ],
  ['org.jsoup:jsoup:1.18.1', 'org/jsoup/helper/Validate.java', ['org.jspecify:jspecify:0.3.0']],
  ['info.picocli:picocli:4.7.6', 'picocli/AutoComplete.java', []],
  ['commons-io:commons-io:2.17.0', 'org/apache/commons/io/IOCase.java', []],
])(
  '%s builds from its sources jar, and an edit gives the classes of a clean build',
  async (library, edited, compileOnly) => {
    const build = new Workspace({
      'build.treadle.ts': libraryScript(
        `java.dependencies.compileOnly(...${JSON.stringify(compileOnly)});
      java.sourceSets.main.java.exclude('**/module-info.java');
      const [sources, published] = ['sources', 'published'].map((name) => java.configurations.create(name));
      sources.add('${library}:sources@jar');
      published.add('${library}@jar');
      tasks.register('unpack', Unzip, (task) => { task.archives.from(sources); task.destinationDirectory.set('src/main/java'); });
      tasks.register('published', Copy, (task) => task.from(published).rename(() => 'published.jar').into('jars'));`,
        "import { Unzip } from '@treadle/plugin-archive'; import { Copy } from '@treadle/plugin-base';",
      ),
    });
    build.env = SHORT_LIVED_JVMS;
    await build.succeed('unpack published');
    await build.succeed('jar');
    const topLevelClasses = (jar) =>
      build
        .entries(jar)
        .filter((name) => /^(?!META-INF)[^$-]*\.class$/.test(name))
        .sort();
    expect(topLevelClasses('build/libs/demo.jar')).toEqual(topLevelClasses('jars/published.jar'));

    const file = `src/main/java/${edited}`;
    build.write({ [file]: build.read(file).replace(/}\s*$/, 'public static final int ADDED = 1; }') });
    expect((await build.succeed('compileJava --why')).stdout).toMatch(/\d+ of its \d+ sources had to be compiled/);
    const incremental = treeOf(fs, build.path(CLASSES));
    await build.succeed('compileJava --rerun');
    const clean = treeOf(fs, build.path(CLASSES));
    expect(Object.keys({ ...clean, ...incremental }).filter((name) => clean[name] !== incremental[name])).toEqual([]);
  },
);

test('Lombok, MapStruct and Dagger work together', async () => {
  const build = new Workspace({
    'build.treadle.ts': applicationScript(
      'demo.Main',
      `const { annotationProcessor, compileOnly, implementation } = java.dependencies;
      compileOnly('org.projectlombok:lombok:1.18.42');
      implementation('org.mapstruct:mapstruct:1.6.3', 'com.google.dagger:dagger:2.52');
      annotationProcessor('org.projectlombok:lombok:1.18.42', 'org.projectlombok:lombok-mapstruct-binding:0.2.0');
      annotationProcessor('org.mapstruct:mapstruct-processor:1.6.3', 'com.google.dagger:dagger-compiler:2.52');`,
    ),
    'src/main/java/demo/Person.java':
      'package demo; @lombok.Data @lombok.AllArgsConstructor public class Person { private String name; }',
    'src/main/java/demo/Card.java': 'package demo; public record Card(String name) {}',
    'src/main/java/demo/Cards.java':
      'package demo; @org.mapstruct.Mapper public interface Cards { Card of(Person person); }',
    'src/main/java/demo/Printer.java':
      'package demo; class Printer { @javax.inject.Inject Printer() {} void print(Object any) { System.out.println(any); } }',
    'src/main/java/demo/Parts.java': 'package demo; @dagger.Component interface Parts { Printer printer(); }',
    'src/main/java/demo/Main.java':
      'package demo; class Main { public static void main(String[] args) { DaggerParts.create().printer().print(new CardsImpl().of(new Person("Ada"))); } }',
  });
  expect((await build.succeed('-q run')).stdout).toBe('Card[name=Ada]\n');
  const { stdout } = await build.edit('src/main/java/demo/Main.java', 'Ada', 'Alan').succeed('run --why');
  expect(stdout).toContain('All sources are compiled, because annotation processors');
  expect(stdout).toContain('Card[name=Alan]');
});

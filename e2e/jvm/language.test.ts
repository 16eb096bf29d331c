import { expect, test } from 'vitest';
import { script, settings, Workspace } from '../support/workspace.ts';

/** The plugin of a language whose sources each hold one Java expression. */
const PLUGIN = {
  'buildSrc/src/expressions.ts': `
    import { CacheableTask, Classpath, definePlugin, InputFiles, OutputDirectory, SkipWhenEmpty, TaskAction } from '@treadle/core';
    import type { ConfigurableFileCollection, DirectoryProperty } from '@treadle/core';
    import { defineJvmWorker, existingPaths, JvmTask } from '@treadle/jvm';
    import { toolClasspath } from '@treadle/maven';
    import { JavaCompile } from '@treadle/plugin-java-library';
    import { jvmBase } from '@treadle/plugin-jvm-base';

    const compiler = defineJvmWorker<{ sources: string[]; classpath: string[]; destination: string }>('expr', {
      source: new URL('./java', import.meta.url),
      mainClass: 'expr.Compiler',
    });

    @CacheableTask
    class Compile extends JvmTask {
      @SkipWhenEmpty @InputFiles readonly source!: ConfigurableFileCollection;
      @Classpath readonly classpath!: ConfigurableFileCollection;
      @OutputDirectory readonly destinationDirectory!: DirectoryProperty;
      readonly worker = compiler.usedBy(this);

      @TaskAction async compile() {
        const sources = await existingPaths(this.source.matching({ include: '**/*.expr' }));
        const classpath = await existingPaths(this.classpath);
        await this.worker.run({ sources, classpath, destination: this.destinationDirectory.get().path });
      }
    }

    export const expressions = definePlugin('expressions', (project) => {
      const jvm = project.apply(jvmBase);
      const tool = toolClasspath(project, 'exprCompiler', []);
      jvm.sourceSets.configureEach((sourceSet) => {
        const sources = sourceSet.sourcesOf('expr');
        const compile = project.tasks.register(sourceSet.taskName('compile', 'expr'), Compile, (task) => {
          task.worker.classpath.from(tool);
          task.source.from(sources.tree);
          task.classpath.from(sourceSet.compileClasspath);
          task.destinationDirectory.set(project.layout.buildDirectory.dir('classes/expr/' + sourceSet.name));
        });
        const classes = compile.flatMap((task) => task.destinationDirectory);
        sourceSet.addClasses(classes);
        project.withPlugin('java-library', () =>
          project.tasks.named(sourceSet.taskName('compile', 'java'), JavaCompile).configure((task) => task.classpath.from(classes)),
        );
      });
      return jvm;
    });`,
  'buildSrc/src/java/expr/template.txt': 'public class %s { public static Object get() { return %s; } }',
  'buildSrc/src/java/expr/Compiler.java': `package expr;
    import java.nio.file.*; import java.util.*;
    public class Compiler implements treadle.api.JvmWorker {
      record Input(List<Path> sources, List<String> classpath, Path destination) {}
      public Object run(treadle.api.Request request) throws Exception {
        Input input = request.input(Input.class);
        String template = new String(getClass().getResourceAsStream("template.txt").readAllBytes());
        for (Path source : input.sources()) {
          String name = source.getFileName().toString().replace(".expr", "");
          Path java = input.destination().resolve(name + ".java");
          Files.writeString(java, template.formatted(name, Files.readString(source)));
          String classpath = String.join(":", input.classpath());
          int code = javax.tools.ToolProvider.getSystemJavaCompiler().run(null, null, null, "-cp", classpath, java.toString());
          if (code != 0) request.report(treadle.api.Problem.error("Bad expression.").at(source, 1, 1));
          Files.delete(java);
        }
        return null;
      }
    }`,
};
const IMPORTS = `import { expressions } from '#buildSrc/expressions';
  import { application } from '@treadle/plugin-application'; import { mavenPublish } from '@treadle/plugin-maven-publish';`;

test("another language's classes reach the jar, dependents, Java, tests and a publication", async () => {
  const build = new Workspace({
    ...PLUGIN,
    'settings.treadle.ts': settings('lib', 'app'),
    'lib/build.treadle.ts': script(
      `project.apply(expressions); project.group.set('g'); project.version.set('1');
      project.apply(mavenPublish).repositories.maven('../repository');`,
      IMPORTS,
    ),
    'lib/src/main/expr/Six.expr': '6',
    'app/build.treadle.ts': script(
      `const app = project.apply(application);
      project.apply(expressions);
      app.mainClass.set('Main');
      app.dependencies.implementation(':lib');
      app.sourceSets.createTests('slow').dependencies.implementation('junit:junit:4.13.2');`,
      IMPORTS,
    ),
    'app/src/main/expr/Answer.expr': '(int) Six.get() * 7',
    'app/src/main/java/Main.java':
      'class Main { public static void main(String[] a) { System.out.println(Answer.get()); } }',
    'app/src/slow/expr/Expected.expr': '42',
    'app/src/slow/java/AnswerTest.java': `public class AnswerTest {
      @org.junit.Test public void agrees() { org.junit.Assert.assertEquals(Expected.get(), Answer.get()); } }`,
  });
  const { tasks, stdout } = await build.succeed('run slow jar publish');
  expect(stdout).toContain('42\n');
  expect(tasks).toMatchObject({
    ':lib:compileExpr': 'executed',
    ':app:compileSlowExpr': 'executed',
    ':app:slow': 'executed',
  });
  expect(tasks).not.toHaveProperty([':lib:compileJava']);
  expect(build.entries('app/build/libs/app.jar')).toEqual(expect.arrayContaining(['Main.class', 'Answer.class']));
  expect(build.entries('repository/g/lib/1/lib-1.jar')).toContain('Six.class');
  expect(build.entries('repository/g/lib/1/lib-1-sources.jar')).toContain('Six.expr');

  build.write({ 'lib/src/main/expr/Six.expr': '5' });
  expect((await build.fail('slow')).stderr).toContain('expected:<42> but was:<35>');
  build.write({ 'lib/src/main/expr/Six.expr': '5 +' });
  expect((await build.fail('slow')).stderr).toMatch(/Bad expression\..*lib\/src\/main\/expr\/Six\.expr:1:1/s);
});

test('the types of the platform reach a build that has no package.json', async () => {
  const build = new Workspace({ ...PLUGIN, 'build.treadle.ts': script('project.apply(expressions);', IMPORTS) });
  await build.succeed('checkScripts');
  build.edit('buildSrc/src/expressions.ts', '{ sources, classpath,', '{ sources: 1, classpath,');
  expect((await build.fail('checkScripts')).output).toContain("Type 'number' is not assignable to type 'string[]'");
});

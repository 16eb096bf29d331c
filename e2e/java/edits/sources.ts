/**
 * A library and an application, as a function of switches. Each switch changes one file in a way that an incremental
 * compiler can get wrong, and most of them change a class file whose own source stays as it is.
 */
export const SWITCHES = {
  body: 'a method body',
  privateMember: 'a private member',
  privateField: 'a private field in a subclass, which hides nothing',
  constant: 'a constant that is inlined, also through another',
  constantCycle: 'a constant that comes to depend on itself',
  supertype: 'a supertype that only a generic signature leads to',
  overload: 'an inherited overload',
  bridge: 'a method that needs a bridge in a subclass',
  checked: 'an exception that becomes checked',
  nested: 'a nested class that shadows an import',
  sealed: 'a class that leaves a sealed type',
  shadow: 'a new class that shadows an import',
  deleted: 'a source that is deleted',
  emptied: 'a package that is imported and becomes empty',
  moved: 'a class that moves to another file',
  duplicate: 'a class that is declared twice',
  parameter: 'the name of a parameter that an anonymous class takes over',
  retention: 'the retention of an annotation',
  packageInfo: 'package-info',
  hiding: 'a private field that hides an inherited one',
  hidingAcross: 'a private field that hides one which only another project uses',
  broken: 'a syntax error',
};

/** With one of these on, a clean build fails. */
export const BREAKING = ['checked', 'sealed', 'emptied', 'duplicate', 'hiding', 'hidingAcross', 'broken'];

/** The same user stands in the library, to test within a project, and in the application, to test across. */
function users(pack) {
  const file = (name, body) => [
    `${pack}/${name}.java`,
    `package ${pack};\nimport lib.*;\nimport java.util.*;\n${body}\n`,
  ];
  return Object.fromEntries([
    file('UsesConstant', 'class UsesConstant { int value() { return Derived.TWICE + Loop.A; } }'),
    file('UsesGeneric', 'class UsesGeneric { void use() { Sink.take(Source.all().get(0)); } }'),
    file('UsesOverload', 'class UsesOverload { void use(Child child) { child.accept("text"); } }'),
    file('UsesBridge', 'class UsesBridge extends Child { public String make() { return ""; } }'),
    file('UsesThrower', 'class UsesThrower { void use() { Source.risky(); } }'),
    file('UsesNested', 'class UsesNested extends Child { Random random; }'),
    file('UsesAnonymous', 'class UsesAnonymous { Object made = new Named("x") {}; }'),
    file('UsesAnnotation', '@Marker class UsesAnnotation {}'),
    file('UsesPackage', 'import lonely.*;\nclass UsesPackage {}'),
    file('Bystander', 'class Bystander { Timer timer; }'),
  ]);
}

export function sourcesFor(on) {
  const pick = (name, yes, no = '') => (on.has(name) ? yes : no);
  const inLib = (name, body) => [`lib/${name}.java`, body && `package lib;\n${body}\n`];
  const lib = [
    inLib(
      'Base',
      `public class Base { public static final int ONE = ${pick('constant', 7, 1)}; int work() { return ${pick('body', 2, 1)}; } ${pick('privateMember', 'private long spare; private void help() {}')} }`,
    ),
    inLib('Derived', 'public class Derived { public static final int TWICE = Base.ONE * 2; }'),
    inLib('Loop', `public class Loop { public static final int A = ${pick('constantCycle', 'Pool.B', 3)}; }`),
    inLib('Pool', 'public class Pool { public static final int B = Loop.A; }'),
    inLib('Item', `public class Item ${pick('supertype', 'implements Cloneable')} {}`),
    inLib(
      'Source',
      'public class Source { public static java.util.List<Item> all() { return null; } public static void risky() throws Oops {} }',
    ),
    inLib(
      'Sink',
      'public class Sink { public static void take(Object any) {} public static void take(Cloneable some) {} }',
    ),
    inLib('Oops', `public class Oops extends ${pick('checked', 'Exception', 'RuntimeException')} {}`),
    inLib(
      'Parent',
      `public class Parent { int shared; public int open; public void accept(Object any) {} ${pick('overload', 'public void accept(String text) {}')} ${pick('bridge', 'public Object make() { return null; }')} ${pick('nested', 'public static class Random {}')} }`,
    ),
    inLib(
      'Child',
      `public class Child extends Parent { ${pick('hiding', 'private int shared;')} ${pick('hidingAcross', 'private int open;')} ${pick('privateField', 'private int own;')} }`,
    ),
    inLib('ReadsShared', 'class ReadsShared { int read(Child child) { return child.shared; } }'),
    inLib('Shape', 'public sealed interface Shape permits Round {}'),
    inLib('Round', `public record Round(int size) ${pick('sealed', '', 'implements Shape')} {}`),
    inLib('Named', `public class Named { public Named(String ${pick('parameter', 'label', 'name')}) {} }`),
    inLib(
      'Marker',
      `import java.lang.annotation.*;\n@Retention(RetentionPolicy.${pick('retention', 'RUNTIME', 'SOURCE')}) public @interface Marker {}`,
    ),
    inLib('Home', `class Home {} ${pick('moved', '', 'class Guest { class Inner {} }')}`),
    inLib('Away', `class Away {} ${pick('moved', 'class Guest {}')} ${pick('duplicate', 'class Base {}')}`),
    inLib('Extra', pick('deleted', '', 'class Extra { Runnable work = new Runnable() { public void run() {} }; }')),
    inLib('Fragile', `class Fragile { ${pick('broken', '', '}')}`),
    ['lib/package-info.java', `${pick('packageInfo', '@Deprecated')} package lib;`],
    ['lonely/Only.java', pick('emptied', '', 'package lonely; public class Only {}')],
    ...Object.entries(users('inside')),
    ['inside/Timer.java', pick('shadow', 'package inside; class Timer {}')],
  ];
  const app = [
    ...Object.entries(users('outside')),
    ['outside/ReadsOpen.java', 'package outside; class ReadsOpen { int read(lib.Child child) { return child.open; } }'],
    ['outside/Timer.java', pick('shadow', 'package outside; class Timer {}')],
  ];
  const under = (project, files) =>
    files.filter(([, text]) => text).map(([name, text]) => [`${project}/src/main/java/${name}`, text]);
  return Object.fromEntries([...under('lib', lib), ...under('app', app)]);
}

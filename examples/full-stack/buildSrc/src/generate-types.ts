import {
  BuildError,
  CacheableTask,
  DefaultTask,
  type DirectoryProperty,
  Input,
  InputFile,
  OutputDirectory,
  OutputFile,
  type Property,
  type RegularFileProperty,
  TaskAction,
} from '@treadle/core';

/** The type of each field of each record: `text`, `integer`, `boolean` or a record, with `[]` for a list. */
type Schema = Record<string, Record<string, string>>;

interface Language {
  readonly builtIn: Readonly<Record<string, string>>;
  listOf(type: string): string;
}

const JAVA: Language = {
  builtIn: { text: 'String', integer: 'Integer', boolean: 'Boolean' },
  listOf: (type) => `java.util.List<${type}>`,
};

const TYPESCRIPT: Language = {
  builtIn: { text: 'string', integer: 'number', boolean: 'boolean' },
  listOf: (type) => `${type}[]`,
};

/** Writes a Java record and a TypeScript interface for each record of a schema. */
@CacheableTask
export class GenerateTypes extends DefaultTask {
  @InputFile readonly schema!: RegularFileProperty;
  @Input readonly javaPackage!: Property<string>;
  @OutputDirectory readonly javaDirectory!: DirectoryProperty;
  @OutputFile readonly typeScriptFile!: RegularFileProperty;

  @TaskAction
  async generate(): Promise<void> {
    const schema: Schema = JSON.parse(await this.schema.get().readText());
    const spell = (type: string, language: Language): string => {
      if (type.endsWith('[]')) return language.listOf(spell(type.slice(0, -2), language));
      const known = type in schema ? type : language.builtIn[type];
      if (known) return known;
      const location = { file: this.schema.get().path };
      throw new BuildError({ code: 'unknown-type', message: `The schema has no type '${type}'.`, location });
    };

    const javaPackage = this.javaPackage.get();
    const interfaces: string[] = [];
    for (const [name, record] of Object.entries(schema)) {
      const fields = Object.entries(record);
      const components = fields.map(([field, type]) => `${spell(type, JAVA)} ${field}`);
      const source = this.javaDirectory.get().file(`${javaPackage.replaceAll('.', '/')}/${name}.java`);
      await source.writeText(`package ${javaPackage};\n\npublic record ${name}(${components.join(', ')}) {}\n`);

      const members = fields.map(([field, type]) => `  ${field}: ${spell(type, TYPESCRIPT)};\n`);
      interfaces.push(`export interface ${name} {\n${members.join('')}}\n`);
    }
    await this.typeScriptFile.get().writeText(interfaces.join('\n'));
  }
}

import { definePlugin, type Plugin, type Project, type TaskProvider } from '@treadle/core';
import { base } from '@treadle/plugin-base';
import { javaPlatform, jvmBase } from '@treadle/plugin-jvm-base';
import type { MavenPublishHandles } from './handles.ts';
import { GenerateModuleMetadata } from './metadata/generate-module-metadata.ts';
import { GeneratePom } from './metadata/generate-pom.ts';
import { cannotPublish } from './publication/coordinates.ts';
import { checkPublicRequirements } from './publication/public-requirements.ts';
import { Publication, publicationsOf } from './publication/publication.ts';
import { createSettings } from './publication/settings.ts';
import { SignPublication } from './signing/sign-publication.ts';
import { RepositoryTasks } from './upload/repositories.ts';

/** Publishes the project's Java library or platform, and any other files, to Maven repositories. */
export const mavenPublish: Plugin<MavenPublishHandles> = definePlugin('maven-publish', (project) => {
  const { tasks, layout } = project;
  const settings = createSettings(project);
  const folder = layout.buildDirectory.dir('publications/maven');

  const generatePom = tasks.register('generatePom', GeneratePom, (task) => {
    task.group = 'publishing';
    task.description = 'Writes the POM.';
    task.publication = publication;
    task.destination.convention(folder.file('pom-default.xml'));
  });
  const generateModuleMetadata = tasks.register('generateModuleMetadata', GenerateModuleMetadata, (task) => {
    task.description = 'Writes the Gradle Module Metadata.';
    task.publication = publication;
    task.destination.convention(folder.file('module.json'));
    task.onlyIf(() => publication.hasModuleMetadata, 'the publication has module metadata');
  });
  const signPublication = tasks.register('signPublication', SignPublication, (task) => {
    task.description = 'Signs the files to publish with gpg.';
    task.publication = publication;
    task.destinationDirectory.convention(folder.dir('signatures'));
  });
  const checkPublication = tasks.register('checkPublication', (task) => {
    task.group = 'publishing';
    task.description = 'Checks that the publication has all that public repositories require.';
    task.doLast(() => checkPublicRequirements(publication));
  });

  const publication: Publication = new Publication(project, settings, {
    pom: generatePom,
    module: generateModuleMetadata,
  });
  publicationsOf(project).set(project.path, publication);
  publication.checks.push(project.apply(base).tasks.check, checkPublication);
  adoptComponents(publication);

  const repositories = new RepositoryTasks(publication, signPublication);
  return {
    ...settings,
    repositories: { maven: (url, options) => repositories.maven(url, options) },
    artifact: (source, options) => void publication.extraArtifacts.push({ ...options, source }),
    tasks: {
      publish: registerPublish(project, repositories.all),
      publishToMavenLocal: repositories.mavenLocal(),
      generatePom,
      generateModuleMetadata,
      signPublication,
      checkPublication,
    },
  };
});

function adoptComponents(publication: Publication): void {
  publication.project.withPlugin(jvmBase, ({ component, tasks }) => {
    publication.component = component;
    publication.checks.push(tasks.test);
    // Registered now, so that they can be asked for by name.
    component.library?.sourcesJar();
    component.library?.javadocJar();
  });
  publication.project.withPlugin(javaPlatform, ({ component }) => {
    publication.component = component;
  });
}

function registerPublish(project: Project, uploads: readonly TaskProvider[]): TaskProvider {
  return project.tasks.register('publish', (task) => {
    task.group = 'publishing';
    task.description = 'Publishes the project to all its repositories.';
    task.dependsOn(project.providers.of(() => uploads));
    if (uploads.length > 0) return;
    // To succeed would look like a release.
    task.doFirst(() => {
      if (uploads.length > 0) return;
      const hint = "Add one with project.apply(mavenPublish).repositories.maven(url), or run 'publishToMavenLocal'.";
      throw cannotPublish(project, 'it names no repository to publish to', hint);
    });
  });
}

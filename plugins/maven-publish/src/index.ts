export type { MavenPublishHandles } from './handles.ts';
export { mavenPublish } from './maven-publish-plugin.ts';
export type { MavenPom } from './publication/maven-pom.ts';
export type { Signing } from './publication/signing.ts';
export type { PublishingRepositories } from './upload/repositories.ts';

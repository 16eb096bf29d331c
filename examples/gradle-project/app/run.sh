java -cp 'libs/*' gradle.project.app.App

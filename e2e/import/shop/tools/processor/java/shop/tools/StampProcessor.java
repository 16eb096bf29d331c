package shop.tools;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.RoundEnvironment;
import javax.annotation.processing.SupportedAnnotationTypes;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;

@SupportedAnnotationTypes("shop.tools.StampProcessor.Stamped")
public class StampProcessor extends AbstractProcessor {
    public @interface Stamped {}

    @Override
    public SourceVersion getSupportedSourceVersion() {
        return SourceVersion.latestSupported();
    }

    @Override
    public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
        if (!annotations.isEmpty()) {
            try (Writer source = processingEnv.getFiler().createSourceFile("shop.app.Stamp").openWriter()) {
                source.write("package shop.app; class Stamp { static String text = \"paid\"; }");
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
        return true;
    }
}

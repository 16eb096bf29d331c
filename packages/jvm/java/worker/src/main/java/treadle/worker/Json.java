package treadle.worker;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.TypeAdapter;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Function;

/** How inputs and results are read and written. */
final class Json {
  static final Gson GSON =
      new GsonBuilder()
          .registerTypeHierarchyAdapter(Path.class, asText(Path::of))
          .registerTypeAdapter(File.class, asText(File::new))
          .create();

  private Json() {}

  private static <T> TypeAdapter<T> asText(Function<String, T> parse) {
    return new TypeAdapter<T>() {
      @Override
      public T read(JsonReader reader) throws IOException {
        return parse.apply(reader.nextString());
      }

      @Override
      public void write(JsonWriter writer, T value) throws IOException {
        writer.value(value.toString());
      }
    }.nullSafe();
  }
}

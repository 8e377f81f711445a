package io.echocast.web.openapi;

import io.swagger.v3.core.converter.AnnotatedType;
import io.swagger.v3.core.converter.ModelConverter;
import io.swagger.v3.core.converter.ModelConverterContext;
import io.swagger.v3.core.jackson.ModelResolver;
import io.swagger.v3.core.jackson.TypeNameResolver;
import io.swagger.v3.core.util.Json31;
import io.swagger.v3.oas.models.media.JsonSchema;
import io.swagger.v3.oas.models.media.Schema;
import java.lang.reflect.RecordComponent;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;

/**
 * Makes the OpenAPI schemas of records true to them: nested records of one name are told apart, and
 * a nullable component may be null.
 */
@Component
// The converter that comes first here is the last in the chain, where a resolver belongs.
@Order(Integer.MIN_VALUE)
class ApiSchemas extends ModelResolver {
  ApiSchemas() {
    super(Json31.mapper(), new SchemaNames());
    openapi31(true);
  }

  @Override
  public @Nullable Schema<?> resolve(
      AnnotatedType type, ModelConverterContext context, Iterator<ModelConverter> next) {
    Schema<?> resolved = super.resolve(type, context, next);
    Class<?> raw = objectMapper().constructType(type.getType()).getRawClass();
    if (resolved != null && raw.isRecord()) {
      Schema<?> model =
          resolved.get$ref() == null
              ? resolved
              : context.getDefinedModels().get(resolved.get$ref().replaceAll(".*/", ""));
      for (RecordComponent component : raw.getRecordComponents()) {
        if (model != null
            && model.getProperties() != null
            && component.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
          model.getProperties().computeIfPresent(component.getName(), (name, one) -> orNull(one));
        }
      }
    }
    return resolved;
  }

  private static Schema<?> orNull(Schema<?> property) {
    if (property.get$ref() != null || property.getEnum() != null) {
      return new JsonSchema().anyOf(List.of(property, new JsonSchema().types(Set.of("null"))));
    }
    if (property.getTypes() != null) {
      Set<String> types = new LinkedHashSet<>(property.getTypes());
      types.add("null");
      property.setTypes(types);
    }
    return property;
  }

  private static final class SchemaNames extends TypeNameResolver {
    @Override
    protected String getNameOfClass(Class<?> type) {
      Class<?> outer = type.getEnclosingClass();
      return outer == null || outer.getSimpleName().endsWith("Controller")
          ? type.getSimpleName()
          : outer.getSimpleName() + "." + type.getSimpleName();
    }
  }
}

package dev.maquette.api.job;

import dev.maquette.domain.job.Wait;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.media.NumberSchema;
import io.swagger.v3.oas.models.parameters.QueryParameter;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.customizers.GlobalOperationCustomizer;
import org.springdoc.core.utils.SpringDocUtils;
import org.springframework.core.MethodParameter;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Gives a controller its {@link Wait} from {@code ?wait}, and documents that parameter wherever one is taken. */
@Component
class WaitArgument implements HandlerMethodArgumentResolver, WebMvcConfigurer, GlobalOperationCustomizer {

    WaitArgument() {
        SpringDocUtils.getConfig().addRequestWrapperToIgnore(Wait.class);
    }

    @Override
    public void addArgumentResolvers(List<HandlerMethodArgumentResolver> resolvers) {
        resolvers.add(this);
    }

    @Override
    public boolean supportsParameter(MethodParameter parameter) {
        return parameter.getParameterType() == Wait.class;
    }

    @Override
    public Wait resolveArgument(
            MethodParameter parameter,
            @Nullable ModelAndViewContainer model,
            NativeWebRequest request,
            @Nullable WebDataBinderFactory binders) {
        return Wait.parse(request.getParameter("wait"));
    }

    @Override
    public Operation customize(Operation operation, HandlerMethod route) {
        if (Arrays.stream(route.getMethodParameters()).anyMatch(this::supportsParameter)) {
            operation.addParametersItem(new QueryParameter()
                    .name("wait")
                    .description("Seconds to wait for the work to end. The answer's `status` says whether it has.")
                    .example(60)
                    .schema(new NumberSchema()
                            .minimum(BigDecimal.ZERO)
                            .maximum(BigDecimal.valueOf(Wait.LONGEST_SECONDS))));
        }
        return operation;
    }
}

package dev.maquette.api.web;

import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Duration;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.CacheControl;
import org.springframework.http.HttpHeaders;
import org.springframework.web.servlet.config.annotation.ResourceHandlerRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.resource.EncodedResourceResolver;

/** Serves the hashed files for ever, to any site: an embedded element loads its modules and decoders from here. */
@Configuration(proxyBeanMethods = false)
class WebAssets implements WebMvcConfigurer {
    /** Holds only for a file that is started as a worker, as the host of the KTX2 transcoder is. */
    private static final String WORKER_POLICY = "default-src 'none'; script-src blob: 'unsafe-eval'";

    @Bean
    static FilterRegistrationBean<Filter> openToEverySite() {
        FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>((request, response, chain) -> {
            HttpServletResponse answer = (HttpServletResponse) response;
            answer.setHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN, "*");
            answer.setHeader("Cross-Origin-Resource-Policy", "cross-origin");
            answer.setHeader("X-Content-Type-Options", "nosniff");
            answer.setHeader("Content-Security-Policy", WORKER_POLICY);
            chain.doFilter(request, response);
        });
        registration.addUrlPatterns("/assets/*", "/agent-3d/*");
        return registration;
    }

    @Override
    public void addResourceHandlers(ResourceHandlerRegistry registry) {
        registry.addResourceHandler("/assets/**")
                .addResourceLocations("classpath:/" + Bundles.FOLDER + "assets/")
                .setCacheControl(
                        CacheControl.maxAge(Duration.ofDays(365)).cachePublic().immutable())
                .resourceChain(true)
                .addResolver(new EncodedResourceResolver());
    }
}

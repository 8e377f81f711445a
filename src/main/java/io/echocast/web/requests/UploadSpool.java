package io.echocast.web.requests;

import io.echocast.io.format.ScratchFiles;
import jakarta.servlet.MultipartConfigElement;
import java.nio.file.Path;
import org.springframework.boot.servlet.autoconfigure.MultipartProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** Has Tomcat keep a small multipart body in {@link ScratchFiles#spare} while the disk is full. */
@Configuration(proxyBeanMethods = false)
class UploadSpool {
  @Bean
  MultipartConfigElement multipartConfig(MultipartProperties settings) {
    MultipartConfigElement usual = settings.createMultipartConfig();
    return new MultipartConfigElement(
        usual.getLocation(),
        usual.getMaxFileSize(),
        usual.getMaxRequestSize(),
        usual.getFileSizeThreshold()) {
      /** Tomcat asks for each request. */
      @Override
      public String getLocation() {
        return RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes now
                && now.getRequest().getContentLengthLong() <= ScratchFiles.SPARE_BYTES
            ? ScratchFiles.spare().map(Path::toString).orElse(super.getLocation())
            : super.getLocation();
      }
    };
  }
}

package io.echocast.web.requests;

import io.echocast.io.format.ScratchFiles;
import jakarta.servlet.MultipartConfigElement;
import java.nio.file.Path;
import org.springframework.boot.servlet.autoconfigure.MultipartProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/**
 * Has Tomcat keep multipart bodies in {@link ScratchFiles#spare} while the temporary folder is
 * full. {@link AdmissionFilter} refuses those that are too large for it.
 */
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
        return ScratchFiles.spare().map(Path::toString).orElse(super.getLocation());
      }
    };
  }
}

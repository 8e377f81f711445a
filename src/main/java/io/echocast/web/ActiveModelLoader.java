package io.echocast.web;

import io.echocast.models.Promotions;
import java.util.concurrent.CompletableFuture;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.stereotype.Component;

/**
 * Loads and warms the active model while Spring starts. The service is not ready until it is done.
 */
@Component
class ActiveModelLoader implements ApplicationRunner {
  private final CompletableFuture<Void> loading;

  ActiveModelLoader(Promotions promotions) {
    loading =
        CompletableFuture.runAsync(
            promotions::restore, task -> new Thread(task, "load-model").start());
  }

  @Override
  public void run(ApplicationArguments arguments) {
    loading.join();
  }
}

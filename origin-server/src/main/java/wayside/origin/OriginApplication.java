package wayside.origin;

import org.springframework.boot.SpringBootConfiguration;
import org.springframework.context.annotation.Bean;
import wayside.origin.OriginSettings.Content;

/** The origin's parts. Nothing is scanned or auto-configured, which keeps the start short. */
@SpringBootConfiguration(proxyBeanMethods = false)
class OriginApplication {
  @Bean
  Site site(OriginSettings settings) {
    if (settings.content() instanceof Content.Generated generated) {
      return new GeneratedSite(generated.catalogue(), settings.lifetimes(), settings.clock());
    }
    return new FolderSite(((Content.Folder) settings.content()).root());
  }

  @Bean
  Meter meter() {
    return new Meter();
  }

  @Bean
  OriginHandler responder(OriginSettings settings, Site site, Meter meter) {

    return new OriginHandler(settings, site, new Links(settings), meter);
  }

  @Bean
  Listener listener(OriginSettings settings, OriginHandler responder) {
    return new Listener(settings.address(), responder);
  }
}

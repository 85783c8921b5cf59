package dev.maquette.domain.settings;

import java.net.URI;
import java.util.Locale;

/** Where the API listens, and the address (with no trailing slash) by which clients know it. */
public record Site(String host, int port, String publicUrl) {
    public static Site from(Settings settings) {
        int port = settings.integer("PORT", 8080, 1, 65535);
        String publicUrl =
                settings.url("PUBLIC_URL", "http", "https").map(Site::checked).orElse("http://localhost:" + port);
        return new Site(settings.optional("HOST").orElse("127.0.0.1"), port, publicUrl);
    }

    private static String checked(URI url) {
        if (url.getRawQuery() != null || url.getRawFragment() != null || url.getRawUserInfo() != null) {
            throw Settings.invalid("PUBLIC_URL", "must be a plain address, such as https://avatars.example.com.");
        }
        return url.toString().replaceAll("/+$", "");
    }

    /** Makes an absolute URL of a path that starts with a slash. */
    public String url(String path) {
        return publicUrl + path;
    }

    /** Gives the instance's origin as browsers write it: in lower case, with no default port and no path. */
    public String origin() {
        URI url = URI.create(publicUrl);
        return url.getScheme() + "://"
                + url.getRawAuthority().toLowerCase(Locale.ROOT).replaceFirst(secure() ? ":443$" : ":80$", "");
    }

    public boolean secure() {
        return publicUrl.startsWith("https:");
    }

    /** Tells whether only this machine can reach the instance. A public URL elsewhere means a proxy in front. */
    public boolean loopbackOnly() {
        return isLoopback(host)
                && isLoopback(String.valueOf(URI.create(publicUrl).getHost()));
    }

    public static boolean isLoopback(String name) {
        return name.toLowerCase(Locale.ROOT).matches("(.+\\.)?localhost|127(\\.\\d+){3}|\\[?::1]?");
    }
}

package dev.maquette.integrations.mail;

import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.Site;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Properties;
import org.springframework.mail.javamail.JavaMailSenderImpl;

/** Reads {@code smtp://USER:PASSWORD@HOST:PORT}, or {@code smtps://} for TLS from the first byte. */
public final class SmtpServer {
    private SmtpServer() {}

    public static JavaMailSenderImpl at(URI url) {
        if (url.getHost() == null) {
            throw Settings.invalid(
                    "SMTP_URL", "must look like smtp://USER:PASSWORD@HOST:587, with an @ in the user written as %40.");
        }
        boolean tls = url.getScheme().equals("smtps");
        JavaMailSenderImpl server = new JavaMailSenderImpl();
        server.setDefaultEncoding("UTF-8");
        server.setHost(url.getHost());
        server.setPort(url.getPort() >= 0 ? url.getPort() : tls ? 465 : 587);
        Properties options = server.getJavaMailProperties();
        List.of("connectiontimeout", "timeout", "writetimeout")
                .forEach(name -> options.put("mail.smtp." + name, "20000"));
        options.put("mail.smtp.ssl.enable", Boolean.toString(tls));
        options.put("mail.smtp.ssl.checkserveridentity", "true");
        // A relay on this machine seldom has a certificate for "localhost", and needs none.
        boolean remote = !tls && !Site.isLoopback(url.getHost());
        options.put("mail.smtp.starttls.enable", Boolean.toString(remote));
        if (url.getRawUserInfo() != null) {
            String[] login = url.getRawUserInfo().replace("+", "%2B").split(":", 2);
            server.setUsername(URLDecoder.decode(login[0], StandardCharsets.UTF_8));
            server.setPassword(login.length == 2 ? URLDecoder.decode(login[1], StandardCharsets.UTF_8) : "");
            options.put("mail.smtp.auth", "true");
            options.put("mail.smtp.starttls.required", Boolean.toString(remote));
        }
        return server;
    }
}

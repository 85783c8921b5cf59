package dev.maquette.integrations.fetch;

import dev.maquette.domain.fetch.FetchException;
import dev.maquette.domain.settings.Settings;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hc.client5.http.DnsResolver;
import org.apache.hc.client5.http.SystemDefaultDnsResolver;

/** Resolves a user's host to public addresses only, unless the operator has allowed that host. */
final class AddressGuard {

    /** Lower-case {@code host} or {@code host:port}. */
    private final Set<String> allowedHosts;

    AddressGuard(Settings settings) {
        allowedHosts = settings.list("FETCH_ALLOW_HOSTS").stream()
                .map(host -> host.toLowerCase(Locale.ROOT))
                .collect(Collectors.toUnmodifiableSet());
    }

    DnsResolver resolverFor(URI url) {
        return isAllowed(url) ? SystemDefaultDnsResolver.INSTANCE : new PublicResolver();
    }

    private boolean isAllowed(URI url) {
        String host = url.getHost().toLowerCase(Locale.ROOT);
        int port = url.getPort() >= 0 ? url.getPort() : url.getScheme().equalsIgnoreCase("https") ? 443 : 80;
        return allowedHosts.contains(host + ":" + port)
                || allowedHosts.contains(host)
                || allowedHosts.contains(host.replaceAll("[\\[\\]]", ""));
    }

    /** One answer for a private name and an unknown one, so that nobody can map the operator's network. */
    static FetchException unreachable(String host) {
        return new FetchException("leads to " + host + ", which is unknown or is not a public address. "
                + "The operator can allow a private host with MAQUETTE_FETCH_ALLOW_HOSTS");
    }

    private static final class PublicResolver extends SystemDefaultDnsResolver {

        @Override
        public InetAddress[] resolve(String host) throws UnknownHostException {
            InetAddress[] addresses = super.resolve(host);
            if (!Arrays.stream(addresses).allMatch(PublicAddresses::contains)) {
                throw new UnknownHostException(host);
            }
            return addresses;
        }
    }
}

package dev.maquette.domain.signing;

import org.jspecify.annotations.Nullable;

/**
 * A wallet that has signed.
 *
 * @param chainId where a contract vouched for the signature; null where the address's own key made it
 */
public record Signer(String address, @Nullable Long chainId) {}

package dev.maquette.domain.chain;

import java.util.Optional;

/** The Ethereum Name Service. No transaction may be open across a call. */
public interface EnsNames {
    /** Gives the address of a name as a person wrote it. It refuses a malformed name, and every name where ENS is not set up. */
    Optional<String> addressOf(String name);
}

package dev.maquette.domain.wallet;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.maquette.domain.chain.Addresses;
import java.util.Locale;
import java.util.Optional;

/** The kinds of wallet. */
public enum ChainType {
    EVM("Ethereum", Addresses.EXPECTED),
    SOLANA("Solana", "must be 32 bytes in base58");

    private final String title;
    private final String addressAdvice;

    ChainType(String title, String addressAdvice) {
        this.title = title;
        this.addressAdvice = addressAdvice;
    }

    /** Gives what follows the domain on a sign-in message's first line. */
    String greeting() {
        return " wants you to sign in with your " + title + " account:";
    }

    /** Reads an address as a person gives it, into the form in which it is stored. */
    Optional<String> address(String text) {
        return this == EVM ? Addresses.parse(text) : Optional.of(text).filter(SolanaSignatures::isAddress);
    }

    String addressAdvice() {
        return addressAdvice;
    }

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}

package dev.maquette.domain.wallet;

import dev.maquette.domain.request.Refusal;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads a message by the grammar of ERC-4361, or of Sign In With Solana, and names the first line that breaks it. */
final class MessageParser {
    private static final String URI = "an absolute URI";
    private static final String TIME = "a time such as 2026-01-15T10:00:00Z";
    private static final String SOLANA_CHAINS = "(solana:)?(mainnet|testnet|devnet)|localnet";

    private final ChainType type;
    private final boolean evm;
    private final List<String> lines;
    private int at;

    private MessageParser(ChainType type, String text) {
        this.type = type;
        this.evm = type == ChainType.EVM;
        this.lines = List.of(text.split("\n", -1));
    }

    static SignInMessage parse(ChainType type, String text) {
        if (text.contains("\r")) {
            throw Refusal.invalid("message", "must end its lines with a line feed alone, and no carriage return");
        }
        return new MessageParser(type, text).message();
    }

    private SignInMessage message() {
        String origin = origin();
        int schemeEnd = origin.indexOf("://");
        String address = take(
                line -> type.address(line).equals(Optional.of(line)),
                evm
                        ? "be the address, with its ERC-55 checksum in the case of its letters"
                        : "be the address, in base58");
        statement();
        String uri = field("URI", evm, Syntax::isUri, URI);
        field("Version", evm, "1"::equals, "1");
        String chainId = evm
                ? field("Chain ID", true, id -> id.matches("[0-9]{1,18}"), "a number of at most 18 digits")
                : field("Chain ID", false, id -> id.matches(SOLANA_CHAINS), "mainnet, testnet, devnet or localnet");
        String nonce =
                field("Nonce", true, text -> text.matches("[A-Za-z0-9]{8,}"), "eight or more letters and digits");
        Instant issuedAt = time("Issued At", evm);
        Instant expirationTime = time("Expiration Time", false);
        Instant notBefore = time("Not Before", false);
        field("Request ID", false, Syntax::isSegment, "characters that a URI's path segment may hold");
        resources();
        return new SignInMessage(
                schemeEnd < 0 ? null : origin.substring(0, schemeEnd),
                schemeEnd < 0 ? origin : origin.substring(schemeEnd + 3),
                address,
                uri,
                chainId,
                Objects.requireNonNull(nonce),
                issuedAt,
                expirationTime,
                notBefore);
    }

    private String origin() {
        String greeting = type.greeting();
        String first = lines.getFirst();
        String origin = first.endsWith(greeting) ? first.substring(0, first.length() - greeting.length()) : "";
        if (!Syntax.isOrigin(origin) || (!evm && origin.contains("://"))) {
            throw fault("be the domain and then \"" + greeting + "\"");
        }
        at++;
        return origin;
    }

    /** With no statement, Ethereum's message has two empty lines here and Solana's one. */
    private void statement() {
        take(String::isEmpty, "be empty");
        boolean stated = evm ? !isEmpty(at) || isEmpty(at + 1) : !isEmpty(at) && isEmpty(at + 1);
        if (stated) {
            take(
                    Syntax::isStatement,
                    "be a statement of ASCII letters, digits, spaces and -._~:/?#[]@!$&'()*+,;= only");
        }
        if (stated || evm) {
            take(
                    String::isEmpty,
                    "be empty. A statement is one line, and without one, two empty lines follow the address");
        }
    }

    private void resources() {
        if (at < lines.size()) {
            take(
                    "Resources:"::equals,
                    "not be there. After Issued At come only Expiration Time, Not Before, Request ID and Resources,"
                            + " in this order, and no line feed ends the message");
        }
        while (at < lines.size()) {
            take(line -> line.startsWith("- ") && Syntax.isUri(line.substring(2)), "be \"- \" and " + URI);
        }
    }

    private @Nullable Instant time(String name, boolean required) {
        String text = field(name, required, time -> Syntax.time(time).isPresent(), TIME);
        return text == null ? null : Syntax.time(text).orElseThrow();
    }

    private @Nullable String field(String name, boolean required, Predicate<String> rule, String form) {
        String label = name + ": ";
        if (!required && (at == lines.size() || !lines.get(at).startsWith(label))) {
            return null;
        }
        return take(
                        line -> line.startsWith(label) && rule.test(line.substring(label.length())),
                        "be \"" + label + "\" and " + form)
                .substring(label.length());
    }

    private String take(Predicate<String> rule, String demand) {
        if (at == lines.size() || !rule.test(lines.get(at))) {
            throw fault(demand);
        }
        return lines.get(at++);
    }

    private boolean isEmpty(int index) {
        return index < lines.size() && lines.get(index).isEmpty();
    }

    private Refusal fault(String demand) {
        return Refusal.invalid("message", "is malformed: line " + (at + 1) + " must " + demand);
    }
}

package dev.maquette.domain.wallet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.maquette.domain.chain.Addresses;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Site;
import java.math.BigInteger;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MessageParserTest {
    private static final String SOLANA = "9xQeWvG816bUx9EPjHmaT23yvVM2ZWbrrpZb9PusVFin";
    private static final String FULL = """
        avatars.example.com wants you to sign in with your Ethereum account:
        0x70997970C51812dc3A010C7d01b50e0d17dc79C8

        Let me in.

        URI: https://avatars.example.com/login
        Version: 1
        Chain ID: 10
        Nonce: abcd1234
        Issued At: 2026-01-15T10:00:00Z
        Expiration Time: 2026-01-15T10:10:00Z
        Not Before: 2026-01-15T09:00:00Z
        Request ID: r1
        Resources:
        - ipfs://bafy/file\
        """;

    private final Random random = new Random(4361);

    private record Sample(ChainType type, List<String> lines, SignInMessage meaning) {}

    private static String edited(String from, String to) {
        assertThat(FULL).contains(from.replace('|', '\n'));
        return FULL.replace(from.replace('|', '\n'), to.replace('|', '\n'));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
        'avatars.example.com wants' => ' wants' => 1
        avatars.example.com wants => avatars.example.com/path wants => 1
        avatars.example.com wants => 1a://avatars.example.com wants => 1
        avatars.example.com wants => https:// wants => 1
        Ethereum => ethereum => 1
        0x70997970C51812dc3A010C7d01b50e0d17dc79C8 => 0x70997970c51812dc3a010c7d01b50e0d17dc79c8 => 2
        79C8 => 79c8 => 2
        ||Let => |Let => 3
        Let me in. => Let me "in". => 4
        Let me in. => Lass mich übrigens rein. => 4
        Let me in. => Let me|in. => 5
        Let me in.|| => '' => 5
        https://avatars.example.com/login => /login => 6
        /login => /log in => 6
        /login => /%zz => 6
        Version: 1 => Version: 2 => 7
        'Chain ID: 10|' => '' => 8
        Chain ID: 10 => Chain ID: 0xa => 8
        Chain ID: 10 => Chain ID: 9999999999999999999 => 8
        abcd1234 => abcd123 => 9
        abcd1234 => abcd-1234 => 9
        2026-01-15T10:00:00Z => 2026-02-30T10:00:00Z => 10
        2026-01-15T10:00:00Z => 2026-01-15T24:00:00Z => 10
        2026-01-15T10:00:00Z => 2026-01-15T10:00Z => 10
        2026-01-15T10:00:00Z => 2026-01-15T10:00:00 => 10
        2026-01-15T10:10:00Z => tomorrow => 11
        Not Before => Expiration Time => 12
        r1 => r/1 => 13
        - ipfs => ipfs => 15
        bafy/file => bafy/file| => 16
        """)
    void aFaultIsNamedByItsLine(String from, String to, int line) {
        assertThatThrownBy(() -> MessageParser.parse(ChainType.EVM, edited(from, to)))
                .hasMessageContaining("line " + line + " must");
    }

    @ParameterizedTest
    @CsvSource({
        "2026-01-15t10:00:00z, 2026-01-15T10:00:00Z",
        "2026-01-15T10:00:00.1234567891234Z, 2026-01-15T10:00:00.123456789Z",
        "2026-01-15T10:00:00-23:30, 2026-01-16T09:30:00Z",
        "2016-12-31T23:59:60Z, 2017-01-01T00:00:00Z"
    })
    void timesAreThoseOfRfc3339(String written, Instant meant) {
        assertThat(MessageParser.parse(ChainType.EVM, edited("2026-01-15T10:00:00Z", written))
                        .issuedAt())
                .isEqualTo(meant);
    }

    @Test
    void everyMessageOfTheGrammarIsReadAsItWasMeant() {
        for (int round = 0; round < 1000; round++) {
            Sample sample = sample();
            String text = String.join("\n", sample.lines());
            assertThat(MessageParser.parse(sample.type(), text)).as(text).isEqualTo(sample.meaning());
        }
    }

    @Test
    void noMessageSurvivesAStrayCharacterOrAFieldOutOfPlace() {
        for (int round = 0; round < 1000; round++) {
            Sample sample = sample();
            StringBuilder text = new StringBuilder(String.join("\n", sample.lines()));
            refused(
                    sample,
                    text.insert(random.nextInt(text.length() + 1), pick("\r", "\t", "\0", "é", "<", "\u2028", "%%")));

            List<String> lines = new ArrayList<>(sample.lines());
            int nonce = lines.indexOf("Nonce: " + sample.meaning().nonce());
            lines.add(nonce, lines.get(nonce));
            refused(sample, String.join("\n", lines));
            lines.remove(nonce);
            Collections.swap(lines, nonce, nonce - 1);
            refused(sample, String.join("\n", lines));
        }
    }

    @Test
    void aMessageThatIsCutShortIsReadOrRefusedAndNothingElse() {
        for (int end = 0; end < FULL.length(); end++) {
            String start = FULL.substring(0, end);
            Throwable thrown = catchThrowable(() -> MessageParser.parse(ChainType.EVM, start));
            if (thrown != null || !start.contains("10:00:00Z")) {
                assertThat(thrown).as(start).isInstanceOf(Refusal.class);
            }
        }
    }

    @Test
    void aPublicInstanceHasOneOrigin() {
        OwnOrigins origins = new OwnOrigins(new Site("0.0.0.0", 8080, "https://Avatars.example.com/base"));
        assertThat(List.of("https://avatars.example.com", "HTTPS://AVATARS.example.com:443/x"))
                .allMatch(origins::include);
        assertThat(List.of(
                        "http://avatars.example.com",
                        "https://avatars.example.com:80",
                        "https://avatars.example.com.evil.example",
                        "https://localhost"))
                .noneMatch(origins::include);
    }

    private static void refused(Sample sample, CharSequence text) {
        assertThatThrownBy(() -> MessageParser.parse(sample.type(), text.toString()), "%s", text)
                .isInstanceOf(Refusal.class);
    }

    private Sample sample() {
        boolean evm = random.nextBoolean();
        String scheme = evm ? maybe(pick("https", "web+app.1")) : null;
        String domain = pick("localhost:8080", "a.example", "user:p%41ss@a.example:1", "[::1]:80", "10.0.0.1");
        String address = evm ? Addresses.canonical("0x%040x".formatted(new BigInteger(160, random))) : SOLANA;
        List<String> lines = new ArrayList<>(List.of(
                (scheme == null ? "" : scheme + "://") + domain + " wants you to sign in with your "
                        + (evm ? "Ethereum" : "Solana") + " account:",
                address,
                ""));
        String statement = maybe(pick("I agree: https://a.example/terms?v=1#[2]", "URI: https://b.example", " "));
        if (statement != null) {
            lines.add(statement);
        }
        if (evm || statement != null) {
            lines.add("");
        }
        String uri =
                field(lines, "URI", evm, pick("https://a.example", "did:key:z6", "a:", "http://[::1]:1/%2F?a=/#?"));
        field(lines, "Version", evm, "1");
        String chain =
                field(lines, "Chain ID", evm, evm ? "" + random.nextInt(1 << 30) : pick("devnet", "solana:mainnet"));
        String nonce = field(
                lines, "Nonce", true, new BigInteger(80, random).setBit(80).toString(36));
        Instant issued = time(lines, "Issued At", evm);
        Instant expires = time(lines, "Expiration Time", false);
        Instant begins = time(lines, "Not Before", false);
        field(lines, "Request ID", false, pick("", "a:b@c%20"));
        if (random.nextBoolean()) {
            lines.add("Resources:");
            lines.addAll(Collections.nCopies(random.nextInt(3), "- urn:recap:eyJh"));
        }
        return new Sample(
                evm ? ChainType.EVM : ChainType.SOLANA,
                lines,
                new SignInMessage(scheme, domain, address, uri, chain, nonce, issued, expires, begins));
    }

    private Instant time(List<String> lines, String name, boolean required) {
        Instant time = Instant.ofEpochMilli(random.nextLong(4_000_000_000_000L));
        ZoneOffset offset = ZoneOffset.ofTotalSeconds(900 * random.nextInt(-48, 49));
        String text = DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time.atOffset(offset));
        return field(lines, name, required, text) == null ? null : time;
    }

    private String field(List<String> lines, String name, boolean required, String value) {
        String chosen = required ? value : maybe(value);
        if (chosen != null) {
            lines.add(name + ": " + chosen);
        }
        return chosen;
    }

    private String maybe(String value) {
        return random.nextBoolean() ? value : null;
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}

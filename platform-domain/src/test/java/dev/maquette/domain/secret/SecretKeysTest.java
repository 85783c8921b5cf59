package dev.maquette.domain.secret;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maquette.domain.settings.Settings;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SecretKeysTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff",
                "supersecret!supersecret!supersecret!1",
                "0123456789abcdefghijklmnopqrstuvwxyz",
                "please-CHANGE-ME-before-going-to-production",
                "$(openssl rand -hex 32)  # once for all"
            })
    void refusesAKeyThatCanBeGuessedWithoutRepeatingIt(String key) {
        assertThatThrownBy(() -> keys(key))
                .hasMessageContaining("MAQUETTE_SECRET_KEY can be guessed")
                .hasMessageNotContaining(key);
    }

    @Test
    void takesRandomKeysInTheUsualSpellings() {
        Random random = new Random(8);
        byte[] bytes = new byte[24];
        for (int round = 0; round < 2000; round++) {
            random.nextBytes(bytes);
            assertThat(Stream.of(
                                    HexFormat.of().formatHex(bytes, 0, 16),
                                    Base64.getEncoder().encodeToString(bytes),
                                    UUID.nameUUIDFromBytes(bytes).toString())
                            .map(key -> keys(key).fingerprint()))
                    .doesNotHaveDuplicates();
        }
    }

    private static SecretKeys keys(String key) {
        return SecretKeys.from(Settings.of(Map.of("MAQUETTE_SECRET_KEY", key)));
    }
}

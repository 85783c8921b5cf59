package dev.maquette.storage.monitoring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.domain.settings.Settings;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScrubberTest {
    private static final String RANDOM = "4fTq8LmZ0aXc7VbN2kRw9YsH5dJg1PeU";

    private final Scrubber scrubber = new Scrubber(Settings.of(Map.of(
            "MAQUETTE_SECRET_KEY", "the root of all keys",
            "MAQUETTE_OPENAI_API_KEY", "ollama",
            "MAQUETTE_DATABASE_URL", "postgres://app:p%40ss+word1@db/maquette",
            "MAQUETTE_DATABASE_OWNER_URL", "jdbc:postgresql://db/maquette?user=owner&password=owners-own",
            "MAQUETTE_OTLP_HEADERS", "x-team=honey-comb-1, x-other=honey-comb-2",
            "MAQUETTE_PUBLIC_URL", "https://avatars.example.com")));

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            made with the root of all keys.                | made with #.
            p@ss+word1 or p%40ss+word1 or owners-own       | # or # or #
            honey-comb-2 refused                           | # refused
            to redis://:pw@cache:6379 and smtp://a:b@c@d   | to redis://:#@cache:6379 and smtp://a:#@d
            PUT http://s3/b/k?X-Amz-Date=1&X-Amz-Sig=* now | PUT http://s3/b/k?# now
            GET /api/jobs/job_1/output?token=ws_1.9.*      | GET /api/jobs/job_1/output?#
            PUT /drop/ws_1.upl_2.* failed                  | PUT /drop/# failed
            Authorization: bearer *                        | Authorization: bearer #
            x-api-key: * was sent                          | x-api-key: # was sent
            Cookie: __Host-maquette_session=*; a=b         | Cookie: __Host-maquette_session=#; a=b
            client_secret=*&scope=mcp                      | client_secret=#&scope=mcp
            {"password": "two \\"odd\\" words","a":1}      | {"password": #,"a":1}
            sk_live_* rt_* vt_*.* whsec_*==                | sk_live_# rt_# vt_# whsec_#
            eyJhbGciOiJFUzI1NiJ9.*.*                       | eyJ#
            Incorrect API key: sk-ant-api03-*              | Incorrect API key: sk-#
            row (a, $2a$11$*abcdefghijklmnopqrstu)         | row (a, $2a$#)
            """)
    void hidesSecretsAndKeepsTheirSurroundings(String text, String clean) {
        assertThat(scrubber.clean(text.replace("*", RANDOM))).isEqualTo(clean.replace("#", "[hidden]"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ollama failed at https://avatars.example.com:8443/api (err_Zk3v9QxT1bLw)",
                "PUT /drop/{token} answered 200 in 3 ms",
                "select * from job where id = ? and claim=?",
                "password authentication failed for user \"app\"",
                "at org.springframework.OAuth2AuthorizationServerConfigurer.init(Configurer.java:1)"
            })
    void leavesWhatHelpsToFindAFault(String text) {
        assertThat(scrubber.clean(text)).isEqualTo(text);
    }

    @Test
    void copesWithAVeryLongSecret() {
        assertThat(scrubber.clean("{\"token\":\"" + "a\\n".repeat(100_000) + "\"}"))
                .isEqualTo("{\"token\":[hidden]}");
    }
}

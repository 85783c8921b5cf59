package dev.maquette.integrations.speech;

import dev.maquette.domain.fetch.FetchException;
import dev.maquette.domain.fetch.Fetcher;
import dev.maquette.domain.provider.Connection;
import dev.maquette.domain.provider.Provider;
import dev.maquette.domain.provider.ProviderFailure;
import dev.maquette.domain.speech.Voice;
import dev.maquette.sound.Sound;
import dev.maquette.sound.SoundException;
import dev.maquette.sound.Wav;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A voice that answers one POST with an MP3, or with samples. */
abstract class HostedVoice implements Voice {
    /** Of samples that come without a header. */
    static final int PCM_RATE = 24_000;

    /** Room for slow speech as WAV. A workspace's own server could otherwise fill the cache with anything. */
    private static final long BYTES_A_CHARACTER = 16 << 10;

    private static final Duration TIME_LIMIT = Duration.ofSeconds(60);

    private final Provider provider;
    private final Fetcher fetcher;

    HostedVoice(Provider provider, Fetcher fetcher) {
        this.provider = provider;
        this.fetcher = fetcher;
    }

    abstract Fetcher.Request request(Connection connection, Utterance utterance);

    @Override
    public String name() {
        return provider.toString();
    }

    @Override
    public Optional<Provider> provider() {
        return Optional.of(provider);
    }

    @Override
    public Audio speak(@Nullable Connection connection, Utterance utterance) {
        try {
            return fetcher.send(
                    request(Objects.requireNonNull(connection), utterance),
                    BYTES_A_CHARACTER * (utterance.text().length() + 16),
                    TIME_LIMIT,
                    reply -> {
                        if (reply.status() != 200) {
                            throw ProviderFailure.of(reply);
                        }
                        byte[] sound = reply.body().readAllBytes();
                        String type = reply.headers().getOrDefault("content-type", "");
                        // It is about to be kept for a month.
                        if (sound.length == 0 || type.matches("text/.*|.*json.*")) {
                            throw ProviderFailure.broken("the answer was no sound");
                        }
                        if (utterance.wav()) {
                            return new Audio("audio/wav", Wav.write(samples(sound, type)));
                        }
                        // Some compatible servers can make only WAV.
                        return new Audio(Wav.isWav(sound) ? "audio/wav" : "audio/mpeg", sound);
                    });
        } catch (FetchException | SoundException e) {
            throw ProviderFailure.broken(String.valueOf(e.getMessage()));
        }
    }

    private static Sound samples(byte[] answer, String type) {
        if (Wav.isWav(answer)) {
            return Wav.read(answer);
        }
        String start = new String(answer, 0, Math.min(4, answer.length), StandardCharsets.ISO_8859_1);
        // Bare samples have no mark of their own, and would play any other format as loud noise.
        if (start.matches("(?s)ID3.|OggS|fLaC") || type.matches("audio/(mpeg|mp3|mp4|aac|ogg|opus|flac|webm).*")) {
            throw ProviderFailure.broken("the answer was compressed, though WAV or PCM was asked for");
        }
        return Sound.ofPcm16(answer, PCM_RATE);
    }
}

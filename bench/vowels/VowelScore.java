import dev.maquette.sound.LipSync;
import dev.maquette.sound.Sound;
import dev.maquette.sound.Viseme;
import dev.maquette.sound.VisemeFrame;
import dev.maquette.sound.Wav;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Speaks measured vowels in several ways, and prints the share of their frames that get the right viseme. */
final class VowelScore {
    private static final int RATE = 16_000;
    private static final List<Viseme> VISEMES = List.of(Viseme.AA, Viseme.IH, Viseme.OU, Viseme.EE, Viseme.OH);

    /** One speaker's vowel: its pitch, then three formants, in Hz. */
    record Vowel(String study, int speaker, Viseme viseme, int[] hertz) {}

    private VowelScore() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        Path scripts = Path.of(arguments[0]);
        Path folder = Path.of(arguments[1]);
        praat(scripts.resolve("tables.praat"), folder);
        List<Vowel> vowels = new ArrayList<>();
        vowels.addAll(table("Peterson and Barney", folder.resolve("peterson.csv"), "aa", "iy", "uw", "eh", "ao"));
        vowels.addAll(table("Weenink", folder.resolve("weenink.csv"), "aa", "ie", "oe", "ee", "oo"));
        if (arguments.length > 2) {
            vowels.addAll(hillenbrand(Path.of(arguments[2])));
        }
        // The constants were fitted to the others.
        vowels.removeIf(vowel -> vowel.speaker() % 2 == 1);
        Stream<String> rows =
                vowels.stream().map(vowel -> Arrays.toString(vowel.hertz()).replaceAll("[^0-9,]", ""));
        Files.write(
                folder.resolve("vowels.csv"),
                Stream.concat(Stream.of("pitch,f1,f2,f3"), rows).toList());
        praat(scripts.resolve("speak.praat"), folder);

        Map<String, List<Boolean>> right = new LinkedHashMap<>();
        for (int row = 0; row < vowels.size(); row++) {
            Vowel vowel = vowels.get(row);
            Sound spoken = Wav.read(Files.readAllBytes(folder.resolve(row + 1 + ".wav")));
            ways(vowel, spoken.resampled(RATE)).forEach((way, sound) -> {
                List<VisemeFrame> frames = LipSync.of(sound);
                frames.subList(1, frames.size() - 1)
                        .forEach(frame -> right.computeIfAbsent(vowel.study() + ", " + way, name -> new ArrayList<>())
                                .add(frame.viseme() == vowel.viseme()));
            });
        }
        right.forEach((name, frames) -> System.out.printf(
                "%-50s %5.1f%% of %d frames%n",
                name, 100.0 * frames.stream().filter(is -> is).count() / frames.size(), frames.size()));
    }

    static Map<String, Sound> ways(Vowel vowel, Sound spoken) {
        Map<String, Sound> ways = new LinkedHashMap<>();
        ways.put("KlattGrid", spoken);
        ways.put("in noise 20 dB down", noisy(spoken, 20));
        ways.put("in noise 10 dB down", noisy(spoken, 10));
        ways.put("three resonators side by side", buzz(vowel.hertz()));
        return ways;
    }

    private static void praat(Path script, Path folder) throws IOException, InterruptedException {
        Process praat = new ProcessBuilder("praat", "--run", script.toString(), folder.toString())
                .inheritIO()
                .start();
        if (praat.waitFor() != 0) {
            throw new IOException("Praat failed on " + script);
        }
    }

    /** Reads one of Praat's tables; {@code names} are its words for a, i, u, e and o. */
    static List<Vowel> table(String study, Path file, String... names) throws IOException {
        return Files.readAllLines(file).stream()
                .map(line -> line.split(","))
                .filter(cells -> List.of(names).contains(cells[3]))
                .map(cells -> new Vowel(
                        study,
                        Integer.parseInt(cells[2]),
                        VISEMES.get(List.of(names).indexOf(cells[3])),
                        Stream.of(cells).skip(5).mapToInt(Integer::parseInt).toArray()))
                .toList();
    }

    /** Reads rows of a recording's name, its length, pitch and formants, where 0 stands for one that was not measured. */
    static List<Vowel> hillenbrand(Path file) throws IOException {
        List<String> names = List.of("ah", "iy", "uw", "ei", "oa");
        return Pattern.compile(
                        "\\b[mwbg](\\d\\d)(" + String.join("|", names) + ")[ ,]+\\d+[ ,]+((?:[1-9]\\d*[ ,]+){4})")
                .matcher(Files.readString(file))
                .results()
                .map(row -> new Vowel(
                        "Hillenbrand",
                        Integer.parseInt(row.group(1)),
                        VISEMES.get(names.indexOf(row.group(2))),
                        Stream.of(row.group(3).split("[ ,]+"))
                                .mapToInt(Integer::parseInt)
                                .toArray()))
                .toList();
    }

    private static Sound noisy(Sound sound, double decibelsDown) {
        short[] samples = sound.samples().clone();
        double power = 0;
        for (short sample : samples) {
            power += (double) sample * sample / samples.length;
        }
        Random random = new Random((long) power);
        for (int i = 0; i < samples.length; i++) {
            samples[i] =
                    sample(samples[i] + Math.sqrt(power) * Math.pow(10, -decibelsDown / 20) * random.nextGaussian());
        }
        return new Sound(samples, sound.rate());
    }

    /** The plainest synthesiser: its formants' heights and the valleys between them are not those of any throat. */
    private static Sound buzz(int[] hertz) {
        double[] wave = new double[RATE / 5];
        for (int formant = 1; formant <= 3; formant++) {
            for (double pulse = 0; pulse < 0.2; pulse += 1.0 / hertz[0]) {
                for (int i = (int) Math.ceil(pulse * RATE); i < wave.length; i++) {
                    double since = (double) i / RATE - pulse;
                    wave[i] += Math.exp(-Math.PI * (50 + 25 * formant) * since)
                            * Math.sin(2 * Math.PI * hertz[formant] * since)
                            / formant;
                }
            }
        }
        short[] samples = new short[wave.length];
        for (int i = 0; i < wave.length; i++) {
            samples[i] = sample(8000 * wave[i]);
        }
        return new Sound(samples, RATE);
    }

    private static short sample(double value) {
        return (short) Math.clamp(value, Short.MIN_VALUE, Short.MAX_VALUE);
    }
}

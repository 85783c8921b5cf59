package dev.maquette.kit.rig;

import dev.maquette.kit.model.Document;
import dev.maquette.kit.model.Mesh;
import dev.maquette.kit.vrm.Expression;
import dev.maquette.kit.vrm.ExpressionPreset;
import dev.maquette.kit.vrm.Vrm;
import dev.maquette.kit.vrm.VrmVersion;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The expressions that a model can make. A name means the model's own VRM expression, else a morph of exactly that
 * name, else the recipe that the model's morphs allow, else a morph whose name differs only in spelling. A jaw bone
 * is the last resort for speech.
 */
public final class Face {
    /** Part of what a name means: an expression, and its weight when the name has full weight. */
    public record Share(Expression expression, float weight) {}

    private record Meaning(List<Share> shares, boolean standIn) {}

    /** Binds nothing, and stands for the turn of the jaw bone. */
    public static final Expression JAW = ofMorphs("aa", List.of(), false);

    private static final String NEUTRAL = "neutral";
    /** The one viseme whose morph rightly moves nothing. */
    private static final String SILENCE = "sil";
    /** These shut the eyes, so a blink on top would push the lids through the cheeks. */
    private static final Set<String> SHUT_EYES = Set.of("fclalljoy", "fcleyejoy", "笑い");

    private final Map<String, Expression> authored = new LinkedHashMap<>();
    private final Morphs morphs;

    private Face(Document document, boolean hasJaw) {
        Vrm.of(document)
                .ifPresent(vrm -> vrm.expressions()
                        .forEach((name, expression) ->
                                authored.put(name, vrm.version() == VrmVersion.V0 ? guarded(expression) : expression)));
        // An expression with no binds may still be there to block others.
        authored.values()
                .removeIf(expression -> expression.isEmpty()
                        && Stream.of(
                                        expression.overrideBlink(),
                                        expression.overrideLookAt(),
                                        expression.overrideMouth())
                                .allMatch(Expression.Suppression.NONE::equals));
        morphs = new Morphs(document);
        if (hasJaw && !lipSync()) {
            authored.put(JAW.name(), JAW);
        }
    }

    /** The face of a model's expressions and morphs alone. */
    public static Face of(Document document) {
        return new Face(document, false);
    }

    /** The face of a model with a jaw that moves. Where nothing else opens the mouth, "aa" means {@link #JAW}. */
    public static Face withJaw(Document document) {
        return new Face(document, true);
    }

    /** The moods that are blended from a model's expressions or morphs. */
    public static List<String> moods() {
        return Vocabulary.section("moods").toList();
    }

    /** The presets, moods and custom expressions that change the model. */
    public List<String> expressions() {
        Stream<String> vowels =
                visemes().stream().filter(name -> ExpressionPreset.named(name).isPresent());
        Stream<String> own = authored.values().stream().filter(this::shows).map(Expression::name);
        return Stream.of(
                        Vocabulary.section("expressions").filter(this::has),
                        vowels,
                        Vocabulary.section("moods").filter(this::has),
                        own)
                .flatMap(Function.identity())
                .distinct()
                .toList();
    }

    /** The mouth shapes that the model has: of VRM's five vowels, then of Oculus' others. */
    public List<String> visemes() {
        return Vocabulary.section("visemes").filter(this::has).toList();
    }

    /** Whether the mouth can be opened to follow speech. */
    public boolean lipSync() {
        return has("aa") || has("oh");
    }

    /** Whether it is the jaw bone that opens the mouth. */
    public boolean speaksByJaw() {
        return JAW.equals(authored.get(JAW.name()));
    }

    /** What a name means on this model; empty when it means nothing. "neutral" always has a meaning, if only no change. */
    public Optional<List<Share>> resolve(String name) {
        return meaning(name, new HashSet<>()).map(Meaning::shares);
    }

    private boolean has(String name) {
        return meaning(name, new HashSet<>())
                .filter(meaning -> !meaning.standIn
                        && meaning.shares.stream().anyMatch(share -> name.equals(SILENCE) || shows(share.expression)))
                .isPresent();
    }

    private boolean shows(Expression expression) {
        return expression.equals(JAW)
                || !expression.colors().isEmpty()
                || !expression.textures().isEmpty()
                || expression.morphs().stream().anyMatch(morphs::moves);
    }

    private Optional<Meaning> meaning(String name, Set<String> enclosing) {
        Vocabulary.Word word = Vocabulary.word(name);
        Expression own = authored.get(name);
        if (own == null && !morphs.named(name).isEmpty()) {
            own = ofMorphs(name, morphs.named(name), false);
        }
        if (own == null) {
            own = authored.values().stream()
                    .filter(expression -> expression.name().equalsIgnoreCase(word == null ? name : word.name()))
                    .findFirst()
                    .orElse(null);
        }
        if (own != null) {
            return Optional.of(new Meaning(List.of(new Share(own, 1)), false));
        }
        List<Expression.MorphBind> respelled = morphs.keyed(Morphs.key(name));
        if (word != null && (respelled.isEmpty() || !word.section().equals("synonyms")) && enclosing.add(word.name())) {
            Optional<Meaning> made = word.recipes().stream()
                    .flatMap(recipe -> follow(word, recipe, enclosing).stream())
                    .findFirst();
            enclosing.remove(word.name());
            if (made.isPresent()) {
                return made;
            }
        }
        if (!respelled.isEmpty()) {
            return Optional.of(new Meaning(List.of(new Share(ofMorphs(name, respelled, false), 1)), false));
        }
        return name.equalsIgnoreCase(NEUTRAL) ? Optional.of(new Meaning(List.of(), false)) : Optional.empty();
    }

    private Optional<Meaning> follow(Vocabulary.Word word, Vocabulary.Recipe recipe, Set<String> enclosing) {
        List<Share> shares = new ArrayList<>();
        List<Expression.MorphBind> binds = new ArrayList<>();
        for (Vocabulary.Term term : recipe.terms()) {
            boolean found;
            if (term.key().startsWith("@")) {
                Optional<Meaning> other = meaning(term.key().substring(1), enclosing);
                other.ifPresent(meaning -> meaning.shares.forEach(
                        share -> shares.add(new Share(share.expression, share.weight * term.weight()))));
                found = other.isPresent();
            } else {
                List<Expression.MorphBind> keyed = morphs.keyed(term.key());
                keyed.forEach(bind -> binds.add(new Expression.MorphBind(bind.node(), bind.index(), term.weight())));
                found = keyed.stream().anyMatch(bind -> word.name().equals(SILENCE) || morphs.moves(bind));
            }
            if (!found && term.equals(recipe.terms().getFirst())) {
                return Optional.empty();
            }
        }
        if (!binds.isEmpty()) {
            shares.add(new Share(
                    ofMorphs(
                            word.name(),
                            binds,
                            SHUT_EYES.contains(recipe.terms().getFirst().key())),
                    1));
        }
        return Optional.of(new Meaning(shares, recipe.standIn()));
    }

    /** VRM 0.x has no way to say that a smile shuts the eyes, but VRoid's morph names do. */
    private static Expression guarded(Expression expression) {
        boolean shutsEyes = expression.morphs().stream().anyMatch(bind -> {
            Mesh mesh = bind.node().mesh;
            return mesh != null
                    && bind.index() < mesh.targetNames.size()
                    && SHUT_EYES.contains(Morphs.key(mesh.targetNames.get(bind.index())));
        });
        Expression.Suppression onBlink = shutsEyes ? Expression.Suppression.BLEND : expression.overrideBlink();
        return new Expression(
                expression.name(),
                expression.isBinary(),
                expression.morphs(),
                expression.colors(),
                expression.textures(),
                onBlink,
                expression.overrideLookAt(),
                expression.overrideMouth());
    }

    private static Expression ofMorphs(String name, List<Expression.MorphBind> binds, boolean shutsEyes) {
        Expression.Suppression none = Expression.Suppression.NONE;
        return new Expression(
                name, false, binds, List.of(), List.of(), shutsEyes ? Expression.Suppression.BLEND : none, none, none);
    }
}

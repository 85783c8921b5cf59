package dev.maquette.kit.animate;

import dev.maquette.kit.rig.Face;
import dev.maquette.kit.rig.NodeTree;
import dev.maquette.kit.vrm.Expression;
import dev.maquette.kit.vrm.ExpressionPreset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Turns weights by name into morph weights and material changes, by VRM 1.0's rules for isBinary and overrides. */
final class Expressing {
    private final Face face;
    private final Jaw jaw;
    private final Map<String, List<Face.Share>> resolved = new ConcurrentHashMap<>();

    Expressing(Actor actor) {
        face = actor.face();
        jaw = actor.jaw();
    }

    MaterialChanges apply(Map<String, Float> weights, Frame frame) {
        Map<Expression, Float> active = new LinkedHashMap<>();
        weights.forEach((name, weight) -> {
            for (Face.Share share :
                    resolved.computeIfAbsent(name, key -> face.resolve(key).orElse(List.of()))) {
                active.merge(share.expression(), weight > 0 ? Math.min(weight, 1) * share.weight() : 0, Float::sum);
            }
        });
        active.replaceAll(
                (expression, weight) -> expression.isBinary() ? (weight > 0.5f ? 1f : 0f) : Math.min(weight, 1));
        MaterialChanges materials = new MaterialChanges();
        active.forEach((expression, asked) -> {
            float left = 1 - suppression(expression, active);
            float weight = expression.isBinary() && left < 1 ? 0 : asked * left;
            if (weight > 0 && expression.equals(Face.JAW)) {
                jaw.open(frame, weight);
            } else if (weight > 0) {
                bind(expression, weight, frame, materials);
            }
        });
        return materials;
    }

    private static float suppression(Expression expression, Map<Expression, Float> active) {
        ExpressionPreset.Group group = groupOf(expression);
        float sum = 0;
        for (Map.Entry<Expression, Float> other : active.entrySet()) {
            Expression.Suppression rule = switch (group) {
                case BLINK -> other.getKey().overrideBlink();
                case LOOK_AT -> other.getKey().overrideLookAt();
                case MOUTH -> other.getKey().overrideMouth();
                case EMOTION -> Expression.Suppression.NONE;
            };
            // An override of an expression's own group is invalid, and ignored.
            if (other.getValue() > 0 && groupOf(other.getKey()) != group) {
                sum += switch (rule) {
                    case BLOCK -> 1f;
                    case BLEND -> other.getValue();
                    case NONE -> 0f;
                };
            }
        }
        return Math.min(sum, 1);
    }

    private static ExpressionPreset.Group groupOf(Expression expression) {
        return expression.preset().map(ExpressionPreset::group).orElse(ExpressionPreset.Group.EMOTION);
    }

    private static void bind(Expression expression, float weight, Frame frame, MaterialChanges materials) {
        for (Expression.MorphBind bind : expression.morphs()) {
            int node = frame.tree.indexOf(bind.node());
            if (node != NodeTree.NONE) {
                float[] weights = frame.weightsOf(node);
                float before = weights[bind.index()];
                weights[bind.index()] =
                        Math.min(before + weight * bind.weight(), Math.max(1, Math.max(before, bind.weight())));
            }
        }
        expression.colors().forEach(bind -> materials.pullColor(bind.material(), bind.type(), bind.target(), weight));
        expression.textures().forEach(bind -> materials.pullUv(bind.material(), bind.offset(), bind.scale(), weight));
    }
}

package dev.maquette.protocol;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;

/**
 * Another model worn on a bone.
 *
 * @param avatarId the stored model, or on the command line its path
 * @param bone a humanoid bone or a node's name
 * @param position metres from the bone, along the avatar's own axes (+X its left, +Y up, +Z forward)
 * @param rotation Euler angles in radians, in XYZ order
 */
public record Accessory(String avatarId, String bone, Triple position, Triple rotation, double scale) {
    /** How many an avatar may wear. */
    public static final int MOST = 16;

    private static final Syntax ID = new Syntax.Text("ID", text -> RenderTable.name(text, 1024));

    /** The members of one accessory. */
    public static final List<Parameter> MEMBERS = List.of(
            new Parameter("avatar_id", ID, null, "avtr_4fQ9xK2mB7Lp", "The uploaded model to wear."),
            new Parameter("bone", RenderTable.NAME, "head", "head", "A humanoid bone or the name of a node."),
            new Parameter("position", RenderTable.POINT, "0,0,0", "0,0.18,0", "Metres from the bone."),
            new Parameter("rotation", RenderTable.POINT, "0,0,0", "0,3.14,0", "Euler angles in radians, in XYZ order."),
            new Parameter("scale", new Syntax.Range(1e-6, 1e6, false), "1", "1.2", "A uniform factor."));

    private static final ParameterTable TABLE = new ParameterTable(MEMBERS);

    static List<Accessory> parseAll(String json) {
        JsonNode list = Wire.tree(json);
        if (!list.isArray() || list.size() > MOST) {
            throw new IllegalArgumentException("must be a JSON list of at most " + MOST
                    + " objects such as {\"avatar_id\": \"...\", \"bone\": \"head\"}.");
        }
        return IntStream.range(0, list.size())
                .mapToObj(index -> parse(list.get(index), "accessories[" + index + "]"))
                .toList();
    }

    static String canonical(List<Accessory> accessories) {
        return Wire.JSON.writeValueAsString(accessories);
    }

    private static Accessory parse(JsonNode node, String path) {
        Map<String, String> given = ParameterTable.texts(node, path);
        Map<String, String> values;
        try {
            values = TABLE.check(given);
        } catch (InvalidParameterException e) {
            throw new InvalidParameterException(e.problems().stream()
                    .map(problem -> new InvalidParameterException.Problem(
                            path + "." + problem.path(), "In " + path + ": " + problem.message()))
                    .toList());
        }
        String avatarId = values.get("avatar_id");
        if (avatarId == null) {
            throw new InvalidParameterException(path + ".avatar_id", path + " needs an avatar_id: the model to wear.");
        }
        return new Accessory(
                avatarId,
                values.getOrDefault("bone", "head"),
                Triple.parse(values.getOrDefault("position", "0,0,0")),
                Triple.parse(values.getOrDefault("rotation", "0,0,0")),
                Double.parseDouble(values.getOrDefault("scale", "1")));
    }

    @JsonValue
    Map<String, Object> toJson() {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("avatar_id", avatarId);
        json.put("bone", bone);
        json.put("position", position.toList());
        json.put("rotation", rotation.toList());
        json.put("scale", scale);
        return json;
    }
}

package dev.maquette.protocol;

import java.util.List;
import java.util.stream.Stream;

/** Every render parameter. */
final class RenderTable {
    static final Syntax NAME = new Syntax.Text("NAME", text -> name(text, 256));
    private static final Syntax SIDE = new Syntax.Range(32, 4096, true);
    private static final Syntax FLAG = new Syntax.Flag();
    private static final Syntax COUNT = new Syntax.Range(1, Timeline.MOST_FRAMES, true);
    static final Syntax POINT =
            new Syntax.Text("X,Y,Z", text -> Triple.parse(text).toString());
    private static final Syntax TINT = new Syntax.Text("COLOR", RenderTable::tint);

    static final List<Parameter> APPEARANCE = List.of(
            new Parameter(
                    "hair_color", TINT, null, "#2d1b00", "A CSS colour for hair and fur; none keeps the model's own."),
            new Parameter("skin_color", TINT, null, "#c68642", "A CSS colour for skin; none keeps the model's own."),
            new Parameter(
                    "eye_color", TINT, null, "seagreen", "A CSS colour for the irises; none keeps the model's own."),
            new Parameter(
                    "accessories",
                    new Syntax.Text("JSON", text -> Accessory.canonical(Accessory.parseAll(text))),
                    null,
                    "[{\"avatar_id\":\"avtr_4fQ9xK2mB7Lp\",\"bone\":\"head\",\"position\":[0,0.18,0]}]",
                    "Models to wear: a JSON list of {avatar_id, bone, position, rotation, scale}, in metres and radians."));

    private static final List<Parameter> PICTURE = List.of(
            new Parameter("format", Syntax.Choice.of(Format.values()), "png", "webp", "The kind of file."),
            new Parameter("size", SIDE, "512", "1024", "Width and height in pixels."),
            new Parameter("width", SIDE, "512", "1200", "Width in pixels, instead of size."),
            new Parameter("height", SIDE, "512", "630", "Height in pixels, instead of size."),
            new Parameter(
                    "quality",
                    new Syntax.Range(1, 100, true),
                    "90",
                    "75",
                    "Quality of JPEG, WebP and MP4. WebP is lossless at 100."),
            new Parameter(
                    "framing",
                    Syntax.Choice.of(RenderParameters.Framing.values()),
                    "full",
                    "portrait",
                    "How much of the posed subject fills the picture."),
            new Parameter(
                    "yaw",
                    range(-360, 360),
                    null,
                    "30",
                    "Degrees that the camera moves around the subject, towards +X. 0 is the front, and the default for a humanoid."),
            new Parameter("pitch", range(-90, 90), null, "15", "Degrees that the camera rises above the subject."),
            new Parameter(
                    "zoom", range(0.1, 20), "1", "1.5", "Magnifies the framed subject: 2 shows it twice as large."),
            new Parameter(
                    "camera_position",
                    POINT,
                    null,
                    "0,1,3",
                    "Where the camera stands, in the file's world space, Y up. Replaces framing."),
            new Parameter(
                    "camera_target",
                    POINT,
                    null,
                    "0,1,0",
                    "The point in the middle of the picture; by default the subject's centre."),
            new Parameter("fov", range(1, 150), "30", "45", "The vertical field of view in degrees."),
            new Parameter(
                    "pose",
                    NAME,
                    null,
                    "hands-on-hips",
                    "A built-in pose: relaxed (the default for humanoids), rest (the file's own), t, a, wave, hands-on-hips, thinking, sit and more."),
            new Parameter("clip", NAME, null, "Walk", "One of the file's clips, by name or index. Replaces pose."),
            new Parameter(
                    "animation",
                    new Syntax.Text("NAME", text -> name(text, 1024)),
                    null,
                    "wave",
                    "A built-in clip's name or a library animation's id, retargeted to the avatar. Replaces pose."),
            new Parameter(
                    "time", range(0, 3600), "0", "0.5", "Seconds into the clip or animation; where a motion starts."),
            new Parameter(
                    "expression",
                    new Syntax.Text("NAME[:WEIGHT],...", Expressions::canonical),
                    null,
                    "happy:0.6,blink:1",
                    "VRM's preset expressions on any rig, or morphs by their own names, with weights from 0 to 1."),
            new Parameter(
                    "look_at",
                    new Syntax.Text("camera|YAW,PITCH", RenderTable::gaze),
                    null,
                    "camera",
                    "Where the eyes look: camera, or yaw,pitch in degrees."),
            new Parameter(
                    "background",
                    new Syntax.Text("COLOR", text -> CssColor.parse(text).toString()),
                    "transparent",
                    "#f4f1ea",
                    "transparent or a CSS colour. JPEG and MP4 flatten what is transparent on white."),
            new Parameter(
                    "environment",
                    Syntax.Choice.of(RenderParameters.Environment.values()),
                    "studio",
                    "sunset",
                    "The surrounding light."),
            new Parameter("exposure", range(-10, 10), "0", "0.5", "Stops: 1 doubles the light."),
            new Parameter("shadow", FLAG, "false", "true", "A soft shadow on the ground."),
            new Parameter(
                    "shading",
                    Syntax.Choice.of(RenderParameters.Shading.values()),
                    "lit",
                    "wireframe",
                    "The lit model, or a diagnostic view."),
            new Parameter("physics", FLAG, "true", "false", "Whether spring bones move."),
            new Parameter(
                    "turntable",
                    FLAG,
                    null,
                    "true",
                    "One full turn. The default for a GIF or MP4 with nothing else to show."),
            new Parameter(
                    "frames",
                    COUNT,
                    null,
                    "36",
                    "How many frames. Alone, they span the whole clip or turn. PNG and JPEG give a sprite sheet."),
            new Parameter("fps", range(1, 60), null, "30", "Frames a second: 24 by default, 12 in a sprite sheet."),
            new Parameter(
                    "duration",
                    range(0.01, Timeline.MOST_SECONDS),
                    null,
                    "2",
                    "Seconds of motion: by default the clip's length, or 3 for a turn."),
            new Parameter(
                    "columns",
                    COUNT,
                    null,
                    "6",
                    "Frames in each row of a sprite sheet; by default it is near square."));

    static final List<Parameter> ALL =
            Stream.concat(PICTURE.stream(), APPEARANCE.stream()).toList();

    private RenderTable() {}

    static String name(String text, int longest) {
        if (text.isEmpty() || text.length() > longest || text.chars().anyMatch(Character::isISOControl)) {
            throw new IllegalArgumentException("must be a name of 1 to " + longest + " printable characters.");
        }
        return text;
    }

    private static Syntax range(double minimum, double maximum) {
        return new Syntax.Range(minimum, maximum, false);
    }

    private static String tint(String text) {
        if (text.equalsIgnoreCase("none")) {
            return "none";
        }
        CssColor color = CssColor.parse(text);
        return color.alpha() == 0 ? "none" : color.toString();
    }

    private static String gaze(String text) {
        if (text.equalsIgnoreCase("camera")) {
            return "camera";
        }
        double[] angles = Triple.numbers(text);
        if (angles.length != 2 || !(Math.abs(angles[0]) <= 180) || !(Math.abs(angles[1]) <= 90)) {
            throw new IllegalArgumentException(
                    "must be camera, or yaw,pitch in degrees (within 180 and 90) such as 20,-10, not "
                            + Spelling.quote(text) + "." + Spelling.hint(text, List.of("camera")));
        }
        return Decimals.format(angles[0]) + "," + Decimals.format(angles[1]);
    }
}

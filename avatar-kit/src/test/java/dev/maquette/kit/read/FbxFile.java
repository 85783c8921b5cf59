package dev.maquette.kit.read;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.joml.Matrix4f;

/** Writes a small binary FBX with the structure that Mixamo and Blender export. */
final class FbxFile {
    private static final long SECOND = 46_186_158_000L;

    private record Item(String name, List<Object> values, List<Item> children) {}

    private final List<Item> settings = new ArrayList<>();
    private final List<Item> objects = new ArrayList<>();
    private final List<Item> connections = new ArrayList<>();

    /**
     * In centimetres: the bone "Hips" at y = 100, pre-rotated 90 degrees about Y, with "Head" 50 above it, and a
     * quad, also named "Head", from y = 100 to 150. Its lower left corner has no weight. The take turns the hips 90
     * degrees about Z and raises the shape "smile" to 1 in two seconds. The colour map is embedded.
     */
    static FbxFile character(byte[] png) {
        FbxFile file = new FbxFile();
        file.object(10, "Model", "Head", "Mesh", 0);
        file.object(
                11,
                "Model",
                "Hips",
                "LimbNode",
                0,
                item("Properties70", vector("Lcl Translation", 0, 100, 0), vector("PreRotation", 0, 90, 0)));
        file.object(12, "Model", "Head", "LimbNode", 11, item("Properties70", vector("Lcl Translation", 0, 50, 0)));
        file.object(
                20,
                "Geometry",
                "Quad",
                "Mesh",
                10,
                item("Vertices", new double[] {0, 100, 0, 20, 100, 0, 20, 150, 0, 0, 150, 0}),
                item("PolygonVertexIndex", new int[] {0, 1, 2, -4}),
                item(
                        "LayerElementUV",
                        0,
                        item("MappingInformationType", "ByPolygonVertex"),
                        item("ReferenceInformationType", "Direct"),
                        item("UV", new double[] {0, 0, 1, 0, 1, 1, 0, 1})),
                item(
                        "LayerElementMaterial",
                        0,
                        item("MappingInformationType", "AllSame"),
                        item("ReferenceInformationType", "IndexToDirect"),
                        item("Materials", new int[] {0})),
                item(
                        "Layer",
                        0,
                        item("LayerElement", item("Type", "LayerElementUV"), item("TypedIndex", 0)),
                        item("LayerElement", item("Type", "LayerElementMaterial"), item("TypedIndex", 0))));
        file.object(30, "Deformer", "Skin", "Skin", 20);
        file.cluster(31, 11, 100, 1);
        file.cluster(32, 12, 150, 2, 3);
        file.addShapes();
        file.addMaterial(png);
        file.addTake();
        return file;
    }

    private void addShapes() {
        object(40, "Deformer", "Shapes", "BlendShape", 20);
        List<String> shapes = List.of("wink.L", "smile", "frown");
        for (int i = 0; i < shapes.size(); i++) {
            object(
                    41 + i,
                    "Deformer",
                    shapes.get(i),
                    "BlendShapeChannel",
                    40,
                    item("DeformPercent", i == 0 ? 25.0 : 0.0),
                    item("FullWeights", new double[] {100}));
            object(
                    45 + i,
                    "Geometry",
                    shapes.get(i),
                    "Shape",
                    41 + i,
                    item("Indexes", new int[] {2}),
                    item("Vertices", new double[] {0, 0, 10 * (i + 1)}),
                    item("Normals", new double[3]));
        }
    }

    private void addMaterial(byte[] png) {
        object(
                50,
                "Material",
                "Skin",
                "",
                10,
                item("ShadingModel", "phong"),
                item("Properties70", vector("DiffuseColor", 0.5, 0.5, 0.5)));
        object(
                51,
                "Texture",
                "Map",
                "",
                -1,
                item("FileName", "C:\\work\\Skin.png"),
                item("RelativeFilename", "..\\work\\Skin.png"));
        object(
                52,
                "Video",
                "Map",
                "Clip",
                51,
                item("Type", "Clip"),
                item("RelativeFilename", "..\\work\\Skin.png"),
                png.length == 0 ? item("UseMipMap", 0) : item("Content", png));
        bind(51, 50, "DiffuseColor");
    }

    private void addTake() {
        object(60, "AnimationStack", "Armature|Nod", "", -1);
        object(61, "AnimationLayer", "Base", "", 60);
        curve(62, 11, "Lcl Rotation", "d|Z", 90);
        curve(64, 42, "DeformPercent", "d|DeformPercent", 100);
    }

    /** The axes and unit of 3ds Max set to metres. */
    FbxFile zUpInMetres() {
        Map.of("UpAxis", 2, "FrontAxis", 1, "FrontAxisSign", -1)
                .forEach((name, value) -> settings.add(item("P", name, "int", "Integer", "", value)));
        settings.add(item("P", "UnitScaleFactor", "double", "Number", "", 100.0));
        return this;
    }

    FbxFile withOpacityMap(String path) {
        object(53, "Texture", "Opacity", "", -1, item("FileName", path), item("RelativeFilename", path));
        bind(53, 50, "TransparentColor");
        return this;
    }

    /** As Maya writes a sound, whose count of channels has a type of its own. */
    FbxFile withAudio() {
        object(70, "Audio", "Voice", "Clip", -1, item("Properties70", item("P", "Channels", "UByte", "", "", (byte)
                2)));
        return this;
    }

    FbxFile connect(long child, long parent) {
        connections.add(item("C", "OO", child, parent));
        return this;
    }

    byte[] bytes() {
        ByteBuffer out = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
        out.put(Samples.utf8("Kaydara FBX Binary  \0\u001a\0")).putInt(7400);
        write(item("FBXHeaderExtension", item("FBXVersion", 7400), item("Creator", "Test exporter")), out);
        write(item("GlobalSettings", new Item("Properties70", List.of(), settings)), out);
        write(new Item("Objects", List.of(), objects), out);
        write(new Item("Connections", List.of(), connections), out);
        return Arrays.copyOf(out.array(), out.position() + 160);
    }

    private void cluster(long id, long bone, double height, int... vertices) {
        double[] weights = new double[vertices.length];
        Arrays.fill(weights, 0.5);
        object(
                id,
                "Deformer",
                "Cluster" + id,
                "Cluster",
                30,
                item("Indexes", vertices),
                item("Weights", weights),
                item("Transform", new Matrix4f().get(new float[16])),
                item(
                        "TransformLink",
                        new Matrix4f()
                                .translate(0, (float) height, 0)
                                .rotateY((float) Math.PI / 2)
                                .get(new float[16])));
        connect(bone, id);
    }

    private void curve(long id, long target, String property, String component, float end) {
        object(id, "AnimationCurveNode", "Curves", "", 61);
        object(
                id + 1,
                "AnimationCurve",
                "",
                "",
                -1,
                item("KeyTime", new long[] {0, SECOND, 2 * SECOND}),
                item("KeyValueFloat", new float[] {0, end / 2, end}));
        bind(id, target, property);
        bind(id + 1, id, component);
    }

    private void bind(long child, long parent, String property) {
        connections.add(item("C", "OP", child, parent, property));
    }

    private void object(long id, String type, String name, String kind, long parent, Item... content) {
        List<Item> children = new ArrayList<>(List.of(content));
        children.add(item("Version", 100));
        objects.add(new Item(type, List.of(id, name + "\0\1" + type, kind), children));
        if (parent >= 0) {
            connect(id, parent);
        }
    }

    private static Item vector(String name, double x, double y, double z) {
        return item("P", name, "Vector3D", "", "A", x, y, z);
    }

    private static Item item(String name, Object... content) {
        return new Item(
                name,
                Arrays.stream(content).filter(value -> !(value instanceof Item)).toList(),
                Arrays.stream(content)
                        .filter(Item.class::isInstance)
                        .map(Item.class::cast)
                        .toList());
    }

    private static void write(Item item, ByteBuffer out) {
        int start = out.position();
        out.putInt(0)
                .putInt(item.values().size())
                .putInt(0)
                .put((byte) item.name().length())
                .put(Samples.utf8(item.name()));
        int values = out.position();
        item.values().forEach(value -> writeValue(value, out));
        out.putInt(start + 8, out.position() - values);
        item.children().forEach(child -> write(child, out));
        out.put(new byte[item.children().isEmpty() ? 0 : 13]).putInt(start, out.position());
    }

    private static void writeValue(Object value, ByteBuffer out) {
        switch (value) {
            case Integer number -> out.put((byte) 'I').putInt(number);
            case Byte number -> out.put((byte) 'Z').put(number);
            case Long number -> out.put((byte) 'L').putLong(number);
            case Double number -> out.put((byte) 'D').putDouble(number);
            case String text -> out.put((byte) 'S').putInt(text.length()).put(Samples.utf8(text));
            case byte[] raw -> out.put((byte) 'R').putInt(raw.length).put(raw);
            case int[] array -> array(out, 'i', array.length, 4).asIntBuffer().put(array);
            case long[] array -> array(out, 'l', array.length, 8).asLongBuffer().put(array);
            case float[] array ->
                array(out, 'f', array.length, 4).asFloatBuffer().put(array);
            case double[] array ->
                array(out, 'd', array.length, 8).asDoubleBuffer().put(array);
            default -> throw new IllegalArgumentException(value.toString());
        }
    }

    private static ByteBuffer array(ByteBuffer out, char type, int count, int size) {
        ByteBuffer content = out.put((byte) type)
                .putInt(count)
                .putInt(0)
                .putInt(count * size)
                .slice()
                .order(ByteOrder.LITTLE_ENDIAN);
        out.position(out.position() + count * size);
        return content;
    }
}

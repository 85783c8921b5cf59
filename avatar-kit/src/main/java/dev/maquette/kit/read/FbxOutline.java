package dev.maquette.kit.read;

import dev.maquette.kit.model.Limits;
import dev.maquette.kit.model.ModelException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * A walk over the records of a binary FBX, ahead of Assimp: to check the sizes that it would trust, and to note what
 * it loses. No array is inflated.
 */
final class FbxOutline {
    private static final int HEADER_BYTES = 27;
    private static final int FIRST_READ_VERSION = 7100;
    private static final int FIRST_WIDE_VERSION = 7500;

    /** A string property, and where its bytes are. */
    record Text(int offset, String value) {}

    /** A blend shape channel: its place in the file, and its weight at rest from 0 to 1. */
    record Shape(int order, float weight) {}

    private final ByteBuffer in;
    private final int word;
    private final List<Text> modelNames = new ArrayList<>();
    private final List<Integer> oddBytes = new ArrayList<>();
    private final Set<Long> models = new HashSet<>();
    private final Map<Long, List<Long>> children = new HashMap<>();
    private final Map<String, Shape> shapes = new HashMap<>();
    private String channel = "";
    private String creator = "";
    private long arrayBytes;
    private int records;
    private int placed;

    FbxOutline(ByteBuffer file, Budget budget) {
        in = file.slice().order(ByteOrder.LITTLE_ENDIAN);
        skip(HEADER_BYTES);
        if (in.get(22) != 0) {
            throw new ModelException(
                    ModelException.UNSUPPORTED_FORMAT,
                    "This FBX is big-endian, which is not read. Export it again, or as GLB.");
        }
        int version = in.getInt(23);
        if (version < FIRST_READ_VERSION) {
            throw new ModelException(
                    ModelException.UNSUPPORTED_FORMAT,
                    "This FBX has version " + version
                            + ", from before 2011, which is not read. Export it as FBX 2011 or later, or as GLB.");
        }
        word = version >= FIRST_WIDE_VERSION ? 8 : 4;
        readRecords(in.limit(), 0);
        budget.foresee(arrayBytes);
        place(0, 0);
    }

    List<Text> modelNames() {
        return modelNames;
    }

    /** Where the type letters are of the one-byte values that Assimp does not know, such as Maya's audio channels. */
    List<Integer> oddBytes() {
        return oddBytes;
    }

    Shape shape(String name) {
        return shapes.getOrDefault(name, new Shape(Integer.MAX_VALUE, 0));
    }

    /** The channel behind the name that Assimp gives a shape: its own, its geometry's, or both joined by a dot. */
    String channelName(String shape) {
        String own = withoutDeformer(shape);
        int dot = shape.indexOf('.');
        return dot > 0 && !shapes.containsKey(own) && shapes.containsKey(shape.substring(0, dot))
                ? shape.substring(0, dot)
                : own;
    }

    /** Maya writes "blendShape1.smile". Blender's "brow.L" and "smile.001" are whole names. */
    private static String withoutDeformer(String name) {
        return name.replaceFirst("^[^.]*\\.(?=.{2})(?!\\d+$)", "");
    }

    String creator() {
        return creator;
    }

    private void readRecords(int end, int depth) {
        Limits.JSON_DEPTH.check(depth, "The FBX file");
        while (in.position() < end) {
            long recordEnd = word();
            long count = word();
            word();
            String name = text(next()).value();
            if (recordEnd == 0) {
                return;
            }
            if (recordEnd < in.position() || recordEnd > end || count < 0) {
                throw truncated();
            }
            List<Object> values = new ArrayList<>();
            for (long i = 0; i < count; i++) {
                Limits.JSON_VALUES.check(++records, "The FBX file");
                Object value = property();
                if (i < 4) {
                    values.add(value);
                }
            }
            Limits.JSON_VALUES.check(++records, "The FBX file");
            note(name, values, depth);
            readRecords((int) recordEnd, depth + 1);
            in.position((int) recordEnd);
        }
    }

    private void note(String record, List<Object> values, int depth) {
        Object first = values.isEmpty() ? "" : values.getFirst();
        if (record.equals("Creator") && first instanceof Text text) {
            creator = text.value();
        } else if (record.equals("DeformPercent") && first instanceof Double percent) {
            shapes.computeIfPresent(
                    channel,
                    (name, shape) -> new Shape(
                            shape.order(),
                            Double.isFinite(percent) ? (float) (Math.clamp(percent, -1e6, 1e6) / 100) : 0));
        } else if (values.size() >= 3 && depth == 1) {
            if (record.equals("C")
                    && values.get(1) instanceof Long child
                    && values.get(2) instanceof Long parent
                    && values.size() == 3) {
                children.computeIfAbsent(parent, id -> new ArrayList<>()).add(child);
            } else if (first instanceof Long id
                    && values.get(1) instanceof Text label
                    && values.get(2) instanceof Text kind) {
                // An object's label is its name, the bytes 0 and 1, and its class.
                String name = label.value().split("\0", -1)[0];
                if (record.equals("Model")) {
                    models.add(id);
                    modelNames.add(new Text(label.offset(), name));
                } else if (kind.value().equals("BlendShapeChannel")) {
                    channel = withoutDeformer(name);
                    shapes.putIfAbsent(channel, new Shape(shapes.size(), 0));
                }
            }
        }
    }

    /** Assimp follows connections by recursion, so a cycle would overflow its stack. Here it passes a limit. */
    private void place(long id, int depth) {
        Limits.FBX_NODE_DEPTH.check(depth, "The FBX file, whose nodes may form a cycle,");
        Limits.NODES.check(placed++, "The model");
        List<Long> below = children.getOrDefault(id, new ArrayList<>());
        below.removeIf(child -> !models.contains(child));
        for (long child : List.copyOf(below)) {
            place(child, depth + 1);
        }
    }

    private Object property() {
        int type = next();
        return switch (type) {
            case 'C' -> skip(1);
            case 'B', 'Z' -> {
                oddBytes.add(in.position() - 1);
                yield skip(1);
            }
            case 'Y' -> skip(2);
            case 'I', 'F' -> skip(4);
            case 'D' -> in.getDouble(skip(8));
            case 'L' -> in.getLong(skip(8));
            case 'S' -> text(unsigned());
            case 'R' -> skip(unsigned());
            case 'b', 'c', 'i', 'f', 'l', 'd' -> {
                arrayBytes += unsigned() * (type == 'l' || type == 'd' ? 8 : type == 'i' || type == 'f' ? 4 : 1);
                skip(4);
                yield skip(unsigned());
            }
            default -> throw truncated();
        };
    }

    private Text text(long length) {
        int offset = skip(length);
        return new Text(
                offset,
                new String(ModelSource.copy(in.slice(offset, (int) Math.min(length, 1024))), StandardCharsets.UTF_8));
    }

    private long word() {
        return word == 8 ? in.getLong(skip(8)) : unsigned();
    }

    private long unsigned() {
        return Integer.toUnsignedLong(in.getInt(skip(4)));
    }

    private int next() {
        return in.get(skip(1)) & 0xFF;
    }

    /** Passes over bytes, and returns where they start. */
    private int skip(long bytes) {
        if (bytes > in.remaining()) {
            throw truncated();
        }
        int start = in.position();
        in.position(start + (int) bytes);
        return start;
    }

    private ModelException truncated() {
        return ModelException.invalid(
                String.format(Locale.ROOT, "The FBX file is damaged or truncated at byte %,d", in.position()));
    }
}
